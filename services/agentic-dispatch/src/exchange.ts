import type { Outgoing, UserMessage } from '@parley/protocol';
import type { Store } from '@parley/runtime';
import type { Conversation } from './conversation.ts';
import type { LoopDirectory } from './loop-directory.ts';
import type { DispatchMetrics } from './metrics.ts';
import type { Caller } from './permissions.ts';
import type { Reply } from './responses.ts';
import type { DispatchSettings } from './settings.ts';

/** What the whole service shares. */
export interface Dispatch {
  org: string;
  config: DispatchSettings;
  conversations: Store<Conversation>;
  loops: LoopDirectory;
  metrics: DispatchMetrics;
}

/** One user message being handled. */
export interface Exchange extends Dispatch {
  message: UserMessage;
  caller: Caller;
  turnId: string;
  conversationId: string;
  /** When the message was stored. */
  at: string;
  /** The channel listens on its ids unencoded. */
  rawSubject?: true;
}

/** The reply goes out first, then the messages that act on it. */
export interface Handled {
  reply?: Reply;
  publish?: Outgoing[];
  /** When the same message was first handled, if this is not the first time. */
  firstAt?: string;
}
