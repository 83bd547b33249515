import { z } from 'zod';

/** How sensitive data is, from least to most. */
export const Classification = z.enum(['public', 'internal', 'confidential', 'restricted']);
export type Classification = z.infer<typeof Classification>;

/** What a tool's results count as when it declares nothing. */
export const UNDECLARED: Classification = 'internal';

const rank = (level: Classification = 'public') => Classification.options.indexOf(level);

export const isAbove = (level: Classification | undefined, ceiling: Classification) => rank(level) > rank(ceiling);

export function highest(...levels: (Classification | undefined)[]): Classification {
  return levels.reduce<Classification>((top, level) => (level && isAbove(level, top) ? level : top), 'public');
}
