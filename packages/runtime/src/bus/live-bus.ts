import { setMaxListeners } from 'node:events';
import { ParleyError, parseBusJson, parseJson, reasonOf } from '@parley/protocol';
import type { Logger } from 'pino';
import { isNoResponders, type Link } from './link.ts';
import { serveRelay } from './serve-relay.ts';

const REQUEST_MS = 3000;

export interface LiveSetup {
  link: Link;
  log: Logger;
  /** Starts its consumers' names, and signs its messages. */
  service: string;
}

/** The part of the bus that stores nothing: it reaches only those who are connected now. */
export class LiveBus {
  readonly #setup: LiveSetup;
  readonly #link: Link;
  readonly #draining = new AbortController();

  constructor(setup: LiveSetup) {
    setMaxListeners(0, this.#draining.signal);
    this.#setup = setup;
    this.#link = setup.link;
  }

  /** Tells whoever is listening now. Nothing is stored. */
  broadcast(subject: string, body: object): void {
    if (!this.#link.nc.isClosed()) this.#link.nc.publish(subject, JSON.stringify(body));
  }

  /** Hears what is published while this process is connected, until the returned function is called. */
  listen(filter: string, onMessage: (body: unknown, subject: string) => void): () => void {
    const subscription = this.#link.nc.subscribe(filter, {
      callback: (error, { data, subject }) =>
        void this.guard(filter, () => error ?? onMessage(parseJson(data), subject)),
    });
    return () => subscription.unsubscribe();
  }

  /** Answers requests, on one replica each. A failure is answered as `{ error, code }`. */
  reply(subject: string, answer: (body: unknown) => Promise<object> | object): void {
    const subscription = this.#link.nc.subscribe(subject, {
      queue: this.#setup.service,
      callback: (_, request) =>
        void this.guard(subject, async () => {
          try {
            const body = request.data.length ? parseJson(request.data) : {};
            request.respond(JSON.stringify(await answer(body)));
          } catch (error) {
            const code = error instanceof ParleyError ? error.code : 'unavailable';
            request.respond(JSON.stringify({ error: reasonOf(error), code }));
          }
        }),
    });
    this.#draining.signal.addEventListener('abort', () => subscription.unsubscribe());
  }

  /** What a replica answers on this subject, or nothing if none listens. */
  request(subject: string, body: object = {}, timeout = REQUEST_MS): Promise<unknown> {
    return this.#link.nc.request(subject, JSON.stringify(body), { timeout }).then(
      ({ data }) => parseBusJson(data),
      (error) => (isNoResponders(error) ? undefined : Promise.reject(error)),
    );
  }

  /** Whether it is certain that no replica would answer a request on this subject. */
  isUnheard(subject: string): Promise<boolean> {
    return this.request(subject).then(
      (answer) => answer === undefined,
      () => false,
    );
  }

  /** Reads a channel type's stored messages for it, and makes its consumer. Its own login can do neither. */
  relayFor(channelType: string): void {
    const subscription = serveRelay(this.#link, channelType, this.#setup.service);
    this.#draining.signal.addEventListener('abort', () => subscription.unsubscribe());
  }

  protected stopAnswering(): void {
    this.#draining.abort();
  }

  /** A listener holds no message to hand back, and the stream still has any that was stored. */
  protected async guard(subject: string, listener: () => unknown): Promise<void> {
    try {
      await listener();
    } catch (error) {
      this.#setup.log.warn({ subject, reason: reasonOf(error) }, 'a message was passed over');
    }
  }
}
