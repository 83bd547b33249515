import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  jetstreamManager,
} from '@nats-io/jetstream';
import { type NatsConnection, RequestError } from '@nats-io/transport-node';
import { RELAYED_API } from '@parley/protocol';
import { within } from '../within.ts';

/** One NATS connection, with its JetStream handles. */
export interface Link {
  nc: NatsConnection;
  js: JetStreamClient;
  jsm: JetStreamManager;
  /** Set for a channel with its own login, which reaches stored messages only through agentic-dispatch. */
  relay?: string;
}

export async function linkTo(nc: NatsConnection, relay?: string): Promise<Link> {
  const jsm = await jetstreamManager(nc, { checkAPI: false, ...(relay && { apiPrefix: RELAYED_API }) });
  return { nc, jsm, js: jsm.jetstream(), relay };
}

export function hasCode(error: unknown, ...codes: number[]): boolean {
  return error instanceof JetStreamApiError && codes.includes(error.code);
}

/** Another message took the place that a write expected to fill. */
export function isConflict(error: unknown): boolean {
  return hasCode(error, JetStreamApiCodes.StreamWrongLastSequence, JetStreamApiCodes.StreamWrongLastSequenceUnknown);
}

export const isNoResponders = (error: unknown) => error instanceof RequestError && error.isNoResponders();

/** A read names the stream that it misses. A publish only finds nobody listening, which the client words its own way. */
export function isStreamMissing(error: unknown): boolean {
  const { cause } = error instanceof Error ? error : {};
  return hasCode(error, JetStreamApiCodes.StreamNotFound) || isNoResponders(cause);
}

/** Sends the last acknowledgements, if the server is there to take them. */
export async function closeLink({ nc }: Link): Promise<void> {
  if (nc.isClosed()) return;
  await within(
    1000,
    nc.flush().catch(() => {}),
  );
  await nc.close();
}
