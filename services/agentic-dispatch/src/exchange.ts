import type { ConsentDesk } from '@parley/gateway';
import type { Outgoing, Principal, UserMessage } from '@parley/protocol';
import type { Bus, Logger, Revoked, Store } from '@parley/runtime';
import type { Commands } from './commands/command.ts';
import type { Conversation } from './conversation.ts';
import type { Door } from './door.ts';
import type { LoopDirectory } from './loop-directory.ts';
import type { DispatchMetrics } from './metrics.ts';
import { Caller } from './permissions.ts';
import type { Reply } from './responses.ts';
import type { DispatchSettings } from './settings.ts';

/** What the whole service shares. */
export interface Dispatch {
  org: string;
  config: DispatchSettings;
  /** Those that callers of the HTTP API may choose. */
  agents: string[];
  bus: Bus;
  log: Logger;
  commands: Commands;
  conversations: Store<Conversation>;
  loops: LoopDirectory;
  /** Absent where no limit is set. */
  door?: Door;
  metrics: DispatchMetrics;
  desk: ConsentDesk;
  revocations(): Promise<Revoked>;
  /** Only someone who has just logged in afresh can decide an approval. */
  needsStepUp: boolean;
  /** In milliseconds since 1970. */
  startedAt: number;
  stopping: AbortSignal;
}

/** One caller's request, whether it came by chat, over HTTP or as a signal. */
export interface Acting extends Dispatch {
  caller: Caller;
  /** When the request was stored or received. */
  at: string;
  /** It may have been handled before, in whole or in part. */
  repeat?: boolean;
}

export function actingAs(
  dispatch: Dispatch,
  principal: Principal,
  { at, repeat }: Pick<Acting, 'at' | 'repeat'>,
): Acting {
  return { ...dispatch, caller: new Caller(principal, dispatch.config.permissions), at, repeat };
}

/** One user message being handled. */
export interface Exchange extends Acting {
  message: UserMessage;
  turnId: string;
  conversationId: string;
  /** The channel listens on its ids unencoded. */
  rawSubject?: true;
}

/** The reply goes out first, then the messages that act on it. */
export interface Handled {
  reply?: Reply;
  publish?: Outgoing[];
  /** The reply must not promise a step before that step is stored. */
  repliesLast?: boolean;
  /** When the same message was first handled, if this is not the first time. */
  firstAt?: string;
}
