/** Text from a model must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export const warn = (warning: string) => console.error(printable(`parley: warning: ${warning}`));

/** Prints `items` as JSON, or else a line for each. `none` stands in for an empty list. */
export function printList<Item>(
  { json }: { json?: boolean },
  items: Item[],
  none: string,
  lineOf: (item: Item) => string,
): void {
  console.log(json ? JSON.stringify(items) : printable(items.map(lineOf).join('\n')) || none);
}
