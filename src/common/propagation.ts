import { addTo } from "./collections.js";

/** Some bits of its own, and the nodes from which it takes those in `mask`. */
export interface Step<Key> {
  bits: number;
  next: { key: Key; mask: number }[];
}

/**
 * The bits that flow to a node of a graph from all that it reaches. The graph is explored as far as the
 * questions need, each node once, and without recursion.
 */
export class Propagation<Key> {
  private readonly settled = new Map<Key, number>();

  constructor(private readonly stepOf: (key: Key) => Step<Key>) {}

  bitsOf(start: Step<Key>): number {
    const fresh = new Map<Key, Step<Key>>();
    const takers = new Map<Key, { step: Step<Key>; key?: Key; mask: number }[]>();
    const explore = (step: Step<Key>, from?: Key) => {
      for (const { key, mask } of step.next) {
        const known = this.settled.get(key);
        if (known !== undefined) step.bits |= known & mask;
        else {
          addTo(takers, key, { step, key: from, mask });
          if (!fresh.has(key)) fresh.set(key, this.stepOf(key));
        }
      }
    };
    explore(start);
    for (const [key, step] of fresh) explore(step, key);
    const changed = [...fresh.keys()];
    for (const key of changed) {
      const { bits } = fresh.get(key) as Step<Key>;
      for (const taker of takers.get(key) ?? []) {
        if ((bits & taker.mask & ~taker.step.bits) === 0) continue;
        taker.step.bits |= bits & taker.mask;
        if (taker.key !== undefined) changed.push(taker.key);
      }
    }
    for (const [key, { bits }] of fresh) this.settled.set(key, bits);
    return start.bits;
  }
}
