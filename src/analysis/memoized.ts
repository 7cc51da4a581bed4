/** Computes the value of each key once, when it is first asked for. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known.get(key)! : known.set(key, compute(key)).get(key)!);
}
