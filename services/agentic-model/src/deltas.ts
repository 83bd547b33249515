import {
  type AgentRequest,
  type ChannelChunk,
  channelStreamSubject,
  type StreamChunk,
  streamSubject,
} from '@parley/protocol';
import type { Bus } from '@parley/runtime';

/** Characters in one chunk, which keeps it under the server's payload limit however it is escaped. */
const MAX_DELTA = 65_536;

/** Broadcasts the pieces of one request's answer as they arrive. */
export class Deltas {
  readonly #bus: Bus;
  readonly #request: AgentRequest;
  /** Listeners may hold text from a process that was killed. */
  #inherited: boolean;
  #isOpen = false;
  #hasText = false;

  constructor(bus: Bus, request: AgentRequest, isRepeat: boolean) {
    this.#bus = bus;
    this.#request = request;
    this.#inherited = isRepeat;
  }

  /** A call that streams is starting. */
  open(): void {
    if (this.#inherited) this.#broadcast({ reset: true });
    this.#inherited = false;
    this.#isOpen = true;
  }

  send(field: 'content_delta' | 'reasoning_delta', text: string): void {
    this.#hasText = true;
    for (let at = 0; at < text.length; at += MAX_DELTA) this.#broadcast({ [field]: text.slice(at, at + MAX_DELTA) });
  }

  /** Takes back what a failed call sent. */
  reset(): void {
    if (this.#hasText) this.#broadcast({ reset: true });
    this.#hasText = false;
  }

  end(): void {
    if (this.#isOpen) this.#broadcast({ done: true });
  }

  #broadcast(chunk: Omit<StreamChunk, 'request_id'>): void {
    const { request_id, loop_id, stream_to } = this.#request;
    this.#bus.broadcast(streamSubject(request_id), { request_id, ...chunk });

    const { channel_type, channel_id, raw_subject } = stream_to ?? {};
    if (!channel_type || !channel_id || chunk.reasoning_delta) return;
    const addressed: ChannelChunk = { ...stream_to, loop_id, request_id, ...chunk };
    this.#bus.broadcast(channelStreamSubject({ channel_type, channel_id, raw_subject }), addressed);
  }
}
