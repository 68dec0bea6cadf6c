/** Adds `item` to the list that `key` has, or starts that list. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}

/** For each key, the items that have it, in their order. */
export function indexBy<Key, Item>(
  items: Iterable<Item>,
  keysOf: (item: Item) => Iterable<Key>,
): Map<Key, Item[]> {
  const index = new Map<Key, Item[]>();
  for (const item of items) for (const key of keysOf(item)) addTo(index, key, item);
  return index;
}

/** The first item with each key. */
export function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** The nodes that can be reached from `roots`, these among them. */
export function reachable<Node>(
  roots: Iterable<Node>,
  next: (node: Node) => Iterable<Node> | undefined,
): Set<Node> {
  const reached = new Set(roots);
  for (const node of reached) for (const each of next(node) ?? []) reached.add(each);
  return reached;
}

/** The items of the first list that all the others have too. Nothing if a list is unknown, or there is none. */
export function commonToAll<Item>(
  lists: readonly (readonly Item[] | undefined)[],
): Item[] | undefined {
  if (lists.includes(undefined)) return undefined;
  return lists[0]?.filter((item) => lists.every((list) => list?.includes(item)));
}
