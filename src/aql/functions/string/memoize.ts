/** Longer texts are not worth the memory that keeping them would take. */
const MAX_KEY_LENGTH = 10_000;

/** Remembers results of `compute`, and starts afresh once it holds `capacity` of them. */
export function memoize<Key extends string | number, Result>(
  capacity: number,
  compute: (key: Key) => Result,
): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key: Key): Result => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key);
    if (typeof key === "string" && key.length > MAX_KEY_LENGTH) return result;
    if (results.size >= capacity) results.clear();
    results.set(key, result);
    return result;
  };
}
