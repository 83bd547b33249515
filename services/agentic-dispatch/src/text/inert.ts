/** What could break a line, hide or reorder text, or end a code span. */
const ACTIVE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}`]/gu;

const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Makes text from a model or a tool one visible line, so that it cannot pass for Parley's own words. JSON stays JSON. */
export function inert(text: string, limit = 1000): string {
  const shown = text
    .slice(0, limit)
    .toWellFormed()
    .replace(ACTIVE, (found) => (found === '\n' ? '\\n' : found.split('').map(escapeUnit).join('')));
  return text.length > limit ? `${shown}… (${text.length - limit} more characters)` : shown;
}
