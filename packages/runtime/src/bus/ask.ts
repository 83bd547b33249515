import { setTimeout as sleep } from 'node:timers/promises';
import type { MsgHdrs } from '@nats-io/transport-node';
import {
  bodyOf,
  ChannelChunk,
  channelStreamSubject,
  parseBusJson,
  REFUSAL_PREFIX,
  replyIdOf,
  responseSubject,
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
  /** The caller chose the message's id, so it may have been sent, and answered, long ago. */
  mayBeResent?: boolean;
}

interface Heard {
  subject: string;
  data: Uint8Array;
  headers?: MsgHdrs;
}

/**
 * Stores a user message and yields the responses to it, each once, up to the final one or until `signal` aborts.
 * Responses that were stored while the connection was down are yielded too.
 */
export async function* ask(
  link: Link,
  message: UserMessage,
  source: string,
  { signal, deltas, mayBeResent }: AskOptions = {},
): AsyncGenerator<UserResponse> {
  const subject = responseSubject(message);
  const outgoing = subjects.userMessage.message(message);
  const inbox: Heard[] = [];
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

  let searchedThrough = 0;
  let searchAt = 0;
  async function* search(): AsyncGenerator<Heard> {
    try {
      yield* storedSince();
      if (yielded.size > 0 || !mayBeResent) return;
      // Dispatch does not reply twice, and the server tells of a duplicate for two minutes only.
      for await (const { header, seq } of allStored(link, outgoing.stream, subject, { seq: 1 })) {
        if (signal?.aborted) return;
        if (header.get('Nats-Msg-Id') !== replyIdOf(outgoing.id)) continue;
        searchedThrough = seq - 1;
        yield* storedSince();
        break;
      }
      mayBeResent = false;
    } catch {
      // NATS is away. The next search starts from the same place.
    } finally {
      searchAt = Date.now() + RECHECK_MS;
    }
  }

  async function* storedSince(): AsyncGenerator<Heard> {
    for await (const { data, header, seq } of allStored(link, outgoing.stream, subject, { seq: searchedThrough + 1 })) {
      if (signal?.aborted) return;
      yield { subject, data, headers: header };
      searchedThrough = seq;
    }
  }

  try {
    const { data, headers } = await pack(link, bodyOf(outgoing, source, Date.now()));
    const receipt = await link.js.publish(outgoing.subject, data, { msgID: outgoing.id, headers }).catch(notStored);
    searchedThrough = receipt.seq;
    searchAt = receipt.duplicate ? 0 : Date.now() + RECHECK_MS;

    while (!signal?.aborted && !link.nc.isClosed()) {
      nap = new AbortController();
      for await (const heard of Date.now() >= searchAt ? search() : inbox.splice(0)) {
        const response = readResponse(await unpack(link, heard.data, heard.headers), heard.subject);
        if (!response || !answers(response, message, outgoing.id) || yielded.has(response.response_id)) continue;
        if (response.type !== 'stream') yielded.add(response.response_id);
        yield response;
        if (response.final) return;
      }
      if (inbox.length === 0) await sleep(Math.max(0, searchAt - Date.now()), undefined, nap).catch(() => {});
    }
  } finally {
    signal?.removeEventListener('abort', wake);
    for (const subscription of live) subscription.unsubscribe();
  }
}

/** A channel may use one `message_id` for several texts, and each of them has a final response of its own. */
function answers(response: UserResponse, message: UserMessage, turnId: string): boolean {
  const { response_id, message_id, user_id, task_id, final } = response;
  if (message_id !== message.message_id || user_id !== message.user_id) return false;
  if (task_id) return task_id === turnId;
  return !final || response_id === replyIdOf(turnId) || response_id.startsWith(REFUSAL_PREFIX);
}

/** Others may publish on a channel too, and what is not a response is not an answer. */
function readResponse(data: Uint8Array, subject: string): UserResponse | undefined {
  try {
    const body = parseBusJson(data);
    if (subject.startsWith(subjects.userResponse.prefix)) return subjects.userResponse.read(body, subject);
    const { request_id, loop_id, content_delta = '', reset, done, ...route } = ChannelChunk.parse(body);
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
