/** How many insertions, deletions, replacements and swaps of neighbours turn `a` into `b`, or `limit + 1` if more. */
export function countEdits(a: string, b: string, limit: number, i = 0, j = 0): number {
  while (i < a.length && j < b.length && a[i] === b[j]) {
    i++;
    j++;
  }
  const restOfA = a.length - i;
  const restOfB = b.length - j;
  if (Math.abs(restOfA - restOfB) > limit) return limit + 1;
  if (!restOfA || !restOfB) return restOfA + restOfB;
  if (!limit) return 1;

  const swapped = a[i] === b[j + 1] && a[i + 1] === b[j];
  return (
    1 +
    Math.min(
      countEdits(a, b, limit - 1, i + 1, j + 1),
      countEdits(a, b, limit - 1, i + 1, j),
      countEdits(a, b, limit - 1, i, j + 1),
      swapped ? countEdits(a, b, limit - 1, i + 2, j + 2) : limit,
    )
  );
}
