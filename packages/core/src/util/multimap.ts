/** Adds an item to the list that a map holds under a key. */
export function appendTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Sorts items into lists by a key, in their order. Node.js 20 has no `Map.groupBy`. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const lists = new Map<Key, Item[]>();
  for (const item of items) appendTo(lists, keyOf(item), item);
  return lists;
}

type Store<Key, Value> = Pick<Map<Key, Value>, 'get' | 'has'> & { set(key: Key, value: Value): unknown };

/** Returns what a map or weak map holds under a key, and computes that on the first call. */
export function remember<Key, Value>(values: Store<Key, Value>, key: Key, compute: () => NoInfer<Value>): Value {
  const known = values.get(key);
  if (known !== undefined || values.has(key)) return known as Value;
  const value = compute();
  values.set(key, value);
  return value;
}
