/** Remembers failures too: a bad file is not read again for every source that needs it. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const outcomes = new Map<Key, { value: Value } | { error: unknown }>();
  return (key) => {
    let outcome = outcomes.get(key);
    if (outcome === undefined) {
      try {
        outcome = { value: compute(key) };
      } catch (error) {
        outcome = { error };
      }
      outcomes.set(key, outcome);
    }
    if ("error" in outcome) throw outcome.error;
    return outcome.value;
  };
}

/** Keeps each answer only as long as its key lives. A failure is not remembered. */
export function memoizedWeakly<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}
