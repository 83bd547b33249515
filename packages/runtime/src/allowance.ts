const MINUTE_MS = 60_000;

/** Says whether something under a key is still within `limit` for this minute, and counts it. It is this replica's own. */
export function allowance(limit: number): (key: string) => boolean {
  const used = new Map<string, number>();
  let since = 0;
  return (key) => {
    if (Date.now() - since > MINUTE_MS) {
      used.clear();
      since = Date.now();
    }
    used.set(key, (used.get(key) ?? 0) + 1);
    return (used.get(key) ?? 0) <= limit;
  };
}
