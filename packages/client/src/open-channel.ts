import { resolve } from 'node:path';
import { encodeId, Id, ParleyError, parseAs, responseFilter, subjects, UserMessage } from '@parley/protocol';
import { Bus, closeLink, connectNats, DEFAULT_DATA_DIR, findNats, linkTo, notStored, openLog } from '@parley/runtime';
import type { Channel, ConnectOptions, Message } from './types.ts';

const CONNECT_MS = 3000;
const ACK_WAIT_MS = 10_000;

/** Connects a chat channel. `type` names the platform, such as `slack`: the channel speaks for that type's users. */
export async function openChannel(type: string, options: ConnectOptions = {}): Promise<Channel> {
  const channel_type = parseAs(Id, type);
  const { url, dataDir = DEFAULT_DATA_DIR } = options;
  const service = `channel-${encodeId(channel_type)}`;
  const access = url ? { ...options, url } : findNats({ dataDir: resolve(dataDir) });
  const link = await linkTo(await connectNats(access, service, CONNECT_MS));
  const bus = new Bus({ link, service, log: openLog('warn'), ackWait: ACK_WAIT_MS });

  const complete = (message: Message) =>
    parseAs(UserMessage, {
      ...message,
      message_id: message.message_id ?? crypto.randomUUID(),
      channel_type,
      timestamp: new Date().toISOString(),
    });

  return {
    async send(message) {
      const full = complete(message);
      await bus.publish(subjects.userMessage.message(full)).catch(notStored);
      return full.message_id;
    },

    async ask(message, { signal, onProgress, stream } = {}) {
      for await (const response of bus.ask(complete(message), { signal, deltas: stream })) {
        if (response.final) return response;
        onProgress?.(response);
      }
      signal?.throwIfAborted();
      throw new ParleyError('unavailable', 'The channel was closed before the answer came.');
    },

    onResponse(handler) {
      bus.consume(subjects.userResponse, { filter: responseFilter(channel_type), ordered: true }, async (response) => {
        await handler(response);
        return [];
      });
    },

    async close() {
      await bus.drain(ACK_WAIT_MS);
      await closeLink(link);
    },
  };
}
