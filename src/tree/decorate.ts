/** From the formatted text to what `print` returns: decorations go in, and a wrapping form comes off. */
import type { Printed } from "./compare.js";
import type { Node } from "./nodes.js";
import { walk } from "./walk.js";

/** Text that goes round a node, and takes no width. */
export interface Decoration {
  before?: string;
  after?: string;
}

export interface Decorations {
  /** Called once for each node and each comment of the tree. */
  decorate?(node: Node): Decoration | undefined;
  /** Applied to the source, and not to the decorations: for HTML, say. */
  escape?(source: string): string;
}

/** The text of `node` and its comments, moved to the margin. */
export function cutOut(node: Node, text: string, all: Printed[], options: Decorations): string {
  const own = new Set<Node>();
  walk(node, { enter: (each) => void own.add(each) });
  const printed = all.filter((each) => own.has(each.node));
  const code = printed[0];
  const start = printed.reduce((least, each) => Math.min(least, each.start), code.start);
  const after = printed.filter((each) => each.start >= code.end);
  const margin = /^ */.exec(text.slice(text.lastIndexOf("\n", start) + 1))?.[0].length ?? 0;
  const literals = printed.filter(
    (each) => "value" in each.node && typeof each.node.value !== "object",
  );
  const cuts: Cut[] = [
    { start: 0, end: start },
    { start: Math.max(code.end, after.at(-1)?.end ?? 0), end: text.length },
  ];
  // Between the node and its trailing comments stands the rest of the form that was put round it.
  const rest = after.length > 0 ? text.slice(code.end, after[0].start) : "";
  cuts.push({ start: code.end, end: code.end + rest.trimEnd().length });
  const shift = rest.includes("\n") ? 0 : rest.trimEnd().length;
  const isInLiteral = (at: number) =>
    literals.some(
      (each) =>
        each.start < at && at < each.end && !text.slice(each.start, each.end).endsWith('"""'),
    );
  for (const { index, 0: indentation } of margin + shift > 0 ? text.matchAll(/\n +/g) : []) {
    if (index < start || isInLiteral(index)) continue;
    const width = margin + (index > code.end && index < after[0]?.end ? shift : 0);
    cuts.push({ start: index + 1, end: index + Math.min(indentation.length, width + 1) });
  }
  return decorated(text, printed, options, cuts);
}

interface Cut {
  start: number;
  end: number;
}

/** `text` with the decorations put in, and `cuts` left out. */
export function decorated(
  text: string,
  printed: Printed[],
  options: Decorations,
  cuts: Cut[] = [],
): string {
  const { decorate, escape: escaped = (source) => source } = options;
  // The sort is stable, so of two nodes in one place the outer stays first.
  const marked = (decorate ? printed.toSorted((a, b) => a.start - b.start || b.end - a.end) : [])
    .map((each) => ({ ...each, ...decorate?.(each.node) }))
    .filter(({ before, after }) => before || after);
  const skips = cuts.toSorted((a, b) => b.start - a.start);
  let result = "";
  let at = 0;
  const copyTo = (end: number) => {
    for (let skip = skips.at(-1); skip && skip.start < end; skip = skips.at(-1)) {
      if (at < skip.start) result += escaped(text.slice(at, skip.start));
      at = Math.max(at, skip.end);
      skips.pop();
    }
    if (at < end) result += escaped(text.slice(at, end));
    at = Math.max(at, end);
  };
  const open: typeof marked = [];
  const closeUpTo = (offset: number) => {
    for (let last = open.at(-1); last && last.end <= offset; last = open.at(-1)) {
      copyTo(last.end);
      result += open.pop()?.after ?? "";
    }
  };
  for (const each of marked) {
    closeUpTo(each.start);
    copyTo(each.start);
    result += each.before ?? "";
    open.push(each);
  }
  closeUpTo(text.length);
  copyTo(text.length);
  return result;
}
