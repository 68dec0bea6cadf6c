/** Pairs the items of a list with those of its earlier version, moved ones too (after Heckel). */

export const UNPAIRED = -1;

/** An item without a key takes no part in that round. */
type KeyOf<Item> = (item: Item) => string | undefined;

export class Pairing<Item> {
  /** For each current item, the index of its earlier self. */
  readonly partners: number[];
  private readonly isTaken: boolean[];

  constructor(
    private readonly current: readonly Item[],
    private readonly earlier: readonly Item[],
  ) {
    this.partners = current.map(() => UNPAIRED);
    this.isTaken = earlier.map(() => false);
  }

  pair(index: number, partner: number): void {
    this.partners[index] = partner;
    this.isTaken[partner] = true;
  }

  /** Pairs free items with equal keys. Where a key repeats, neighbours and then order decide. */
  pairEqual(keyOf: KeyOf<Item>): void {
    this.pairUnique(keyOf);
    for (const [items, partners] of this.freeWithEqualKeys(keyOf)) {
      for (const [at, index] of items.slice(0, partners.length).entries()) {
        this.pair(index, partners[at]);
      }
    }
  }

  /** Pairs free items whose key is free once in each list, and the equal runs round them. */
  pairUnique(keyOf: KeyOf<Item>): void {
    this.pairNeighbours(keyOf);
    for (const [items, partners] of this.freeWithEqualKeys(keyOf)) {
      if (items.length === 1 && partners.length === 1) this.pair(items[0], partners[0]);
    }
    this.pairNeighbours(keyOf);
  }

  /**
   * Pairs free items with equal keys that stand beside a pair, or at an end of the lists. Upward
   * comes first, since a comment belongs to what is below it.
   */
  pairNeighbours(keyOf: KeyOf<Item>): void {
    const { current, earlier, partners } = this;
    const extend = (index: number, partner: number) => {
      if (partners[index] !== UNPAIRED || this.isTaken[partner] !== false) return;
      const key = keyOf(current[index]);
      if (key !== undefined && key === keyOf(earlier[partner])) this.pair(index, partner);
    };
    for (let index = current.length - 1; index >= 0; index--) {
      extend(index, (partners[index + 1] ?? earlier.length) - 1);
    }
    for (let index = 0; index < current.length; index++) {
      if (index === 0) extend(0, 0);
      else if (partners[index - 1] !== UNPAIRED) extend(index, partners[index - 1] + 1);
    }
  }

  private freeWithEqualKeys(keyOf: KeyOf<Item>): [items: number[], partners: number[]][] {
    const partnersByKey = freeByKey(this.earlier, keyOf, (index) => !this.isTaken[index]);
    const itemsByKey = freeByKey(this.current, keyOf, (index) => this.partners[index] === UNPAIRED);
    return [...itemsByKey].map(([key, items]) => [items, partnersByKey.get(key) ?? []]);
  }
}

function freeByKey<Item>(
  items: readonly Item[],
  keyOf: KeyOf<Item>,
  isFree: (index: number) => boolean,
): Map<string, number[]> {
  const indexes = new Map<string, number[]>();
  for (const [index, item] of items.entries()) {
    const key = isFree(index) ? keyOf(item) : undefined;
    if (key === undefined) continue;
    const others = indexes.get(key);
    if (others) others.push(index);
    else indexes.set(key, [index]);
  }
  return indexes;
}
