/** A number with its noun, like "1 record" or "2 records". */
export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
