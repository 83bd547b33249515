/** Shortens a text to about `maxBytes`, keeping its start and end, and says so where the rest was. */
export function clip(text: string, maxBytes: number): string {
  if (Buffer.byteLength(text) <= maxBytes) return text;
  const bytes = Buffer.from(text);
  const head = Math.ceil(maxBytes * 0.75);
  const tail = Math.floor(maxBytes * 0.25);
  const gap = `\n[… ${bytes.length - head - tail} of ${bytes.length} bytes left out …]\n`;
  return bytes.toString('utf8', 0, head) + gap + bytes.toString('utf8', bytes.length - tail);
}
