const MAX_ENTRIES = 200;

/** Remembers the latest results of a pure function. An Intl formatter costs far more to make than to use. */
export function memoize<Result>(make: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    if (results.has(key)) return results.get(key) as Result;
    const result = make(key);
    if (results.size >= MAX_ENTRIES) results.delete(results.keys().next().value as string);
    results.set(key, result);
    return result;
  };
}
