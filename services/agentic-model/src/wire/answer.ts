import type { AgentRequest, ChatMessage } from '@parley/protocol';
import type { Deltas } from '../deltas.ts';
import { addCallPart, type Draft, finishCalls } from './gather-calls.ts';
import { type Fields, keepOpaque, REASONING_FIELDS } from './opaque-fields.ts';
import { ProviderError } from './provider-error.ts';
import { type Part, Reply } from './reply-shape.ts';
import { ThinkingSplitter } from './split-thinking.ts';

/** About twice what a token holds, so that only a server which ignores the limit is cut short here. */
const lengthOf = (tokens: number) => 8 * tokens + 64;

/** An answer as it is put together from one reply, or from the chunks of a stream. */
export class Answer {
  finishReason?: string;
  usage: Reply['usage'];
  hasChoice = false;

  readonly #deltas?: Deltas;
  readonly #thinking = new ThinkingSplitter();
  readonly #drafts: Draft[] = [];
  readonly #fields: Fields = {};
  #content = '';
  #reasoning = '';
  #room: number;

  constructor(maxTokens = Number.POSITIVE_INFINITY, deltas?: Deltas) {
    this.#room = lengthOf(maxTokens);
    this.#deltas = deltas;
  }

  get isTooLong(): boolean {
    return this.#room < 0;
  }

  /** Throws if the reply reports an error, or is not a reply. */
  add(raw: unknown): void {
    const reply = Reply.safeParse(raw).data;
    if (!reply) throw new Error('its reply is not a chat completion');
    const choice = reply.choices?.find(({ index }) => !index);
    const error = reply.error || choice?.error;
    if (error || choice?.finish_reason === 'error') throw new ProviderError(error || undefined);

    if (reply.usage?.prompt_tokens || reply.usage?.completion_tokens) this.usage = reply.usage;
    const part = choice?.delta && (this.hasChoice || !choice.message) ? choice.delta : choice?.message;
    if (part) this.#addPart(part, part === choice?.delta);
    this.hasChoice ||= Boolean(part ?? choice?.finish_reason);
    this.finishReason = this.isTooLong ? 'length' : choice?.finish_reason || this.finishReason;
  }

  finish(request: AgentRequest, endpoint: string): ChatMessage {
    this.#addText(this.#thinking.flush());
    const drafts = this.#drafts.filter(({ name, text }) => name || text);
    const fields = this.#fields;
    if (this.finishReason === 'content_filter' && !this.#content) {
      throw new ProviderError({ message: 'its content filter withheld the answer', code: 'content_filter' });
    }
    // Gemini looks for its signature on the first call, even when it sent it in a delta of its own.
    if (fields.extra_content && drafts[0]) drafts[0].fields.extra_content ??= fields.extra_content;
    return {
      role: 'assistant',
      content: this.#content,
      reasoning_content: this.#reasoning || undefined,
      tool_calls: drafts.length ? finishCalls(drafts, request, endpoint, this.finishReason === 'length') : undefined,
      provider_data: Object.keys(fields).length ? { endpoint, fields } : undefined,
    };
  }

  /** Everything that the model wrote. */
  get written(): string {
    return this.#content + this.#reasoning + this.#drafts.map(({ name, text }) => name + text).join('');
  }

  #addPart(part: Part, isDelta: boolean): void {
    const field = REASONING_FIELDS.find((name) => part[name]) ?? (part.reasoning_content === '' && 'reasoning_content');
    if (field) {
      this.#fields[field] = '';
      this.#addText({ reasoning: part[field] ?? '' });
    }
    const text = part.content || part.refusal;
    if (text) this.#addText(this.#thinking.push(text));
    for (const call of part.tool_calls ?? []) this.#room -= addCallPart(this.#drafts, call, isDelta);
    keepOpaque(this.#fields, part, isDelta);
  }

  #addText({ content = '', reasoning }: { content?: string; reasoning?: string }): void {
    if (reasoning) {
      this.#reasoning += reasoning;
      this.#deltas?.send('reasoning_delta', reasoning);
    }
    const kept = content.length > this.#room ? content.slice(0, Math.max(0, this.#room)).toWellFormed() : content;
    this.#room -= content.length;
    this.#content += kept;
    if (kept) this.#deltas?.send('content_delta', kept);
  }
}
