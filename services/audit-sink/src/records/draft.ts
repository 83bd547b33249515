import type { Subject } from '@parley/protocol';
import type { Facts } from './record.ts';

/** A record before it has a place in the log, with the content that is to be held apart from it. */
export interface Draft extends Omit<Facts, 'time' | 'source' | 'content'> {
  content?: unknown;
}

/** How one family of subjects is audited. */
export interface Rule {
  prefix: string;
  /** Returns nothing for a message that is not audited, and throws a final error for one that cannot be read. */
  draft(body: unknown, subject: string, org: string): Draft | undefined;
}

export function rule<T>(subject: Subject<T>, draft: (payload: T, org: string) => Draft | undefined): Rule {
  return { prefix: `${subject.prefix}.`, draft: (body, name, org) => draft(subject.read(body, name), org) };
}

/** Tools and partners choose their own codes, and a sentence in place of one could quote content. */
export function asCode(code: string | undefined): string | undefined {
  return code === undefined || /^[a-z][a-z\d_]{0,47}$/.test(code) ? code : 'other';
}
