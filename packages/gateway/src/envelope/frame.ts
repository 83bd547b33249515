import { isObject, tryParse } from '@parley/protocol';
import { z } from 'zod';
import { MAX_ENVELOPES } from './claims.ts';

const FRAME_TYPE = 'parley-envelopes';

/** No sender's cap is above this, so a larger message is not parsed at all. */
const MAX_FRAME_BYTES = 4 * 2 ** 20;

/** One message of a group: envelopes for one member, and their sender's card, so that a new key needs no notice. */
export const Frame = z.object({
  type: z.literal(FRAME_TYPE),
  to: z.string(),
  card: z.string().optional(),
  envelopes: z.array(z.string()).max(MAX_ENVELOPES),
});

/** The unchecked frame in a group's message, if the message calls itself one. */
export function frameIn(body: Uint8Array): Record<string, unknown> | undefined {
  const value = body.length <= MAX_FRAME_BYTES && tryParse(new TextDecoder().decode(body));
  return isObject(value) && value.type === FRAME_TYPE ? value : undefined;
}

/** As few frames as hold the envelopes, each within `maxBytes` unless one envelope alone is not. */
export function writeFrames(to: string, card: string, envelopes: string[], maxBytes: number): string[] {
  const write = (some: string[]) => JSON.stringify({ type: FRAME_TYPE, to, card, envelopes: some });
  const frames: string[][] = [];
  let room = 0;
  for (const envelope of envelopes) {
    const size = envelope.length + '"",'.length;
    if (size > room || frames.at(-1)?.length === MAX_ENVELOPES) {
      frames.push([]);
      room = maxBytes - write([]).length;
    }
    frames.at(-1)?.push(envelope);
    room -= size;
  }
  return frames.map(write);
}
