/** What can be asked of a set of edges: where they lead, by which way, and which of them form circles. */
import { calleeOf, callerOf, edge, type NumberSet, setOf } from "./number-sets.js";

export class Digraph {
  /** The edges of vertex `v` are those from `firstEdges[v]` up to `firstEdges[v + 1]`. */
  private readonly firstEdges: Int32Array;
  private readonly callees: Int32Array;

  constructor(private readonly edges: NumberSet) {
    const highest = edges.reduce(
      (most, pair) => Math.max(most, callerOf(pair), calleeOf(pair)),
      -1,
    );
    this.firstEdges = new Int32Array(highest + 2);
    for (const pair of edges) this.firstEdges[callerOf(pair) + 1]++;
    for (let at = 1; at < this.firstEdges.length; at++)
      this.firstEdges[at] += this.firstEdges[at - 1];
    this.callees = Int32Array.from(edges, calleeOf);
  }

  reversed(): Digraph {
    return new Digraph(setOf(this.edges.map((pair) => edge(calleeOf(pair), callerOf(pair)))));
  }

  calleesOf(vertex: number): Int32Array {
    return this.callees.subarray(this.firstEdges[vertex] ?? 0, this.firstEdges[vertex + 1] ?? 0);
  }

  /**
   * Each vertex that one or more edges lead to from `starts`, the nearest first, with the vertex before
   * it. The way goes on only through vertices that `mayPass`.
   */
  reach(starts: Iterable<number>, mayPass?: (vertex: number) => boolean): Map<number, number> {
    const reached = new Map<number, number>();
    const visit = (from: number) => {
      for (const to of this.calleesOf(from)) if (!reached.has(to)) reached.set(to, from);
    };
    for (const start of starts) visit(start);
    for (const vertex of reached.keys()) if (mayPass?.(vertex) ?? true) visit(vertex);
    return reached;
  }

  /** With both ends, and at least one edge. From a vertex to itself, it is a circle. */
  shortestPath(from: number, to: number): number[] | undefined {
    const reached = this.reach([from]);
    if (!reached.has(to)) return undefined;
    const path = [to];
    do path.unshift(reached.get(path[0]) as number);
    while (path[0] !== from);
    return path;
  }

  /** The groups of vertices that all lead to each other. A vertex on no circle is a group of its own. */
  components(): number[][] {
    const vertices = setOf([...this.edges.map(callerOf), ...this.callees]);
    const backwards = this.reversed();
    const isTaken = new Uint8Array(this.firstEdges.length);
    // Kosaraju's way: in this order, what leads to a vertex and is not yet taken is its group.
    return this.byFinishingTime(vertices)
      .reverse()
      .flatMap((root) => {
        if (isTaken[root]) return [];
        isTaken[root] = 1;
        const group = [root];
        for (const member of group) {
          for (const caller of backwards.calleesOf(member)) {
            if (!isTaken[caller]) group.push(caller);
            isTaken[caller] = 1;
          }
        }
        return [group];
      });
  }

  /** The components that have a circle, if only that of a vertex which calls itself. */
  cyclicComponents(): number[][] {
    return this.components().filter(
      ([first, second]) => second !== undefined || this.calleesOf(first).includes(first),
    );
  }

  /** A walk in depth, with a stack of its own: a chain of calls may be longer than the engine's allows. */
  private byFinishingTime(vertices: NumberSet): number[] {
    const { firstEdges, callees } = this;
    const nextEdges = firstEdges.slice();
    const isSeen = new Uint8Array(firstEdges.length);
    const finished: number[] = [];
    for (const root of vertices) {
      const stack = isSeen[root] ? [] : [root];
      while (stack.length > 0) {
        const vertex = stack[stack.length - 1];
        isSeen[vertex] = 1;
        if (nextEdges[vertex] === firstEdges[vertex + 1]) finished.push(stack.pop() as number);
        else {
          const callee = callees[nextEdges[vertex]++];
          if (!isSeen[callee]) stack.push(callee);
        }
      }
    }
    return finished;
  }
}
