import { ParleyError, parseBusJson } from '@parley/protocol';
import type { Loss, StoredMessage } from '@parley/runtime';
import { agentRules } from './agent-rules.ts';
import type { Draft, Rule } from './draft.ts';
import { eventRules, exchangeRules } from './exchange-rules.ts';

const RULES: Record<string, Rule[]> = { AGENT: agentRules, EXCHANGES: exchangeRules, AUDIT_EVENTS: eventRules };

/** The streams that records are derived from. */
export const SOURCES = Object.keys(RULES);

/** The record that a stream's next item calls for, if any. Only a failure to reach NATS is thrown. */
export async function draftOf(stream: string, item: StoredMessage | Loss, org: string): Promise<Draft | undefined> {
  if ('lost' in item) return { type: 'source.lost', details: item.lost };
  const rule = RULES[stream]?.find(({ prefix }) => item.subject.startsWith(prefix));
  if (!rule) return undefined;
  const unreadable = (error: unknown): Draft => ({
    type: 'source.unreadable',
    code: error instanceof ParleyError ? error.code : 'internal',
    details: { subject: item.subject },
  });

  const body = await item.body().catch((error) => (error instanceof ParleyError ? error : Promise.reject(error)));
  if (body instanceof ParleyError) return unreadable(body);
  try {
    return rule.draft(parseBusJson(body), item.subject, org);
  } catch (error) {
    return unreadable(error);
  }
}
