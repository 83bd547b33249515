const MINUTE_MS = 60_000;

/** Returns a function that counts a use of a key, and says whether this replica is still within `limit` for this minute. */
export function allowance(limit: number): (key: string) => boolean {
  const used = new Map<string, number>();
  let since = 0;
  return (key) => {
    if (Date.now() - since > MINUTE_MS) {
      used.clear();
      since = Date.now();
    }
    const count = (used.get(key) ?? 0) + 1;
    used.set(key, count);
    return count <= limit;
  };
}
