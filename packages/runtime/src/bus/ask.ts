import { setTimeout as sleep } from 'node:timers/promises';
import type { MsgHdrs } from '@nats-io/transport-node';
import {
  bodyOf,
  ChannelChunk,
  channelStreamSubject,
  parseJson,
  responseFilter,
  subjects,
  type UserMessage,
  UserResponse,
} from '@parley/protocol';
import { pack, unpack } from './large-bodies.ts';
import type { Link } from './link.ts';
import { notStored } from './publish.ts';
import { allStored } from './read-stored.ts';

/** How often the stream is searched for a response that the live subscription missed. */
const RECHECK_MS = 2000;

export interface AskOptions {
  signal?: AbortSignal;
  /** Also yield the answer's text as it is written, as `stream` responses. They are not stored, so some may be missed. */
  deltas?: boolean;
}

/**
 * Stores a user message and yields the responses to it, each once, up to the final one or until `signal` aborts.
 * Responses that were stored while the connection was down are yielded too.
 */
export async function* ask(
  link: Link,
  message: UserMessage,
  source: string,
  { signal, deltas }: AskOptions = {},
): AsyncGenerator<UserResponse> {
  const subject = responseFilter(message.channel_type, message.channel_id);
  const inbox: { subject: string; data: Uint8Array; headers?: MsgHdrs }[] = [];
  const yielded = new Set<string>();
  let nap = new AbortController();
  const wake = () => nap.abort();
  const live = [subject, ...(deltas ? [channelStreamSubject(message)] : [])].map((each) =>
    link.nc.subscribe(each, {
      callback(error, received) {
        if (!error) inbox.push(received);
        wake();
      },
    }),
  );
  signal?.addEventListener('abort', wake);

  try {
    const outgoing = subjects.userMessage.message(message);
    const { data, headers } = await pack(link, bodyOf(outgoing, source, Date.now()));
    const receipt = await link.js.publish(outgoing.subject, data, { msgID: outgoing.id, headers }).catch(notStored);
    let searched = 0;
    let searchAt = receipt.duplicate ? 0 : Date.now() + RECHECK_MS;

    while (!signal?.aborted && !link.nc.isClosed()) {
      if (Date.now() >= searchAt) {
        try {
          // The responses to a message that was sent before may all be in the past.
          if (yielded.size > 0) searched = Math.max(searched, receipt.seq);
          const found = [];
          for await (const stored of allStored(link, outgoing.stream, subject, { seq: searched + 1 }))
            found.push(stored);
          inbox.unshift(...found.map((stored) => ({ subject, data: stored.data, headers: stored.header })));
          searched = found.at(-1)?.seq ?? searched;
        } catch {
          // NATS is away. The next search starts from the same place.
        }
        searchAt = Date.now() + RECHECK_MS;
      }
      for (let next = inbox.shift(); next; next = inbox.shift()) {
        const response = readResponse(await unpack(link, next.data, next.headers), next.subject);
        if (!response || !answers(response, message, outgoing.id) || yielded.has(response.response_id)) continue;
        if (response.type !== 'stream') yielded.add(response.response_id);
        yield response;
        if (response.final) return;
      }
      nap = new AbortController();
      if (!signal?.aborted) await sleep(searchAt - Date.now(), undefined, { signal: nap.signal }).catch(() => {});
    }
  } finally {
    signal?.removeEventListener('abort', wake);
    for (const subscription of live) subscription.unsubscribe();
  }
}

function answers(response: UserResponse, message: UserMessage, turnId: string): boolean {
  const { message_id, user_id, task_id = turnId } = response;
  return message_id === message.message_id && user_id === message.user_id && task_id === turnId;
}

/** Others may publish on a channel too, and what is not a response is not an answer. */
function readResponse(data: Uint8Array, subject: string): UserResponse | undefined {
  try {
    if (subject.startsWith(subjects.userResponse.prefix)) return subjects.userResponse.read(parseJson(data), subject);
    const { request_id, loop_id, content_delta = '', reset, done, ...route } = ChannelChunk.parse(parseJson(data));
    const response = {
      ...route,
      response_id: request_id,
      in_reply_to: loop_id,
      type: 'stream',
      content: content_delta,
      reset,
    };
    return content_delta || reset ? UserResponse.parse(response) : undefined;
  } catch {
    return undefined;
  }
}
