import { type Outgoing, ParleyError, TooEarly, type UserResponse } from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import type { Membership } from './membership.ts';
import type { BridgeMetrics } from './metrics.ts';
import type { PartnerAnswer } from './partner-messages.ts';
import type { SlimSettings } from './settings.ts';
import { writeAnswer } from './write-answer.ts';

/** The handler that carries each final response to its group. A response is acknowledged only once it is there. */
export function deliverAnswers(
  membership: Membership,
  groupOf: (id: string) => unknown,
  config: SlimSettings,
  metrics: BridgeMetrics,
) {
  async function send({ channel_id: group, user_id: recipient }: UserResponse, answer: PartnerAnswer): Promise<void> {
    const problem = await membership.send({ group, recipient, body: JSON.stringify(answer) });
    if (problem) throw new TooEarly(new ParleyError('unavailable', `The answer was not delivered: ${problem}.`));
    metrics.sent.inc({ group, status: answer.status });
  }

  return async (response: UserResponse, { at }: Delivery): Promise<Outgoing[]> => {
    if (!response.final) return [];
    if (!groupOf(response.channel_id)) {
      throw new ParleyError('not_found', 'The answer is for a group that the bridge is no longer in.');
    }

    const answer = writeAnswer(response, at);
    const bytes = Buffer.byteLength(JSON.stringify(answer));
    const limit = config.max_message_bytes;
    if (bytes <= limit) {
      await send(response, answer);
      return [];
    }

    const error = `The answer is ${bytes} bytes and the limit is ${limit}. Ask for less.`;
    await send(response, { ...answer, status: 'error', content: '', error, code: 'message_too_large' });
    throw new ParleyError('message_too_large', error);
  };
}
