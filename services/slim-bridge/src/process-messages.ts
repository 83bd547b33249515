// What the bridge and the process that holds the SDK say to each other. Durations are milliseconds.

import type { SlimSession } from '@parley/protocol';

/** PEM text. `ca` is whom to trust at the other end. */
export interface Tls {
  ca?: string;
  cert?: string;
  key?: string;
}

/** A secret that all members share, or this organisation's key and those of the members that it trusts. */
export type Identity = { secret: string } | { privateKey: string; jwks: string };

export interface NodeSetup {
  role: 'node';
  /** `host:port` for gRPC, or a whole `ws://` URL. */
  address: string;
  tls?: Tls;
}

export interface GroupSetup {
  id: string;
  name: string;
  /** Whom to invite. With none, the group is someone else's to moderate. */
  members: string[];
  /** Its moderator can be relied on to invite the bridge again. */
  isUnderContract: boolean;
}

export interface MemberSetup {
  role: 'member';
  endpoint: string;
  tls?: Tls;
  /** Holds a bearer token for the node. */
  tokenFile?: string;
  name: string;
  identity: Identity;
  groups: GroupSetup[];
  sessionLifetime: number;
  retryInterval: number;
  maxAttempts: number;
  bufferSize: number;
  /** In bytes. */
  maxMemory: number;
}

/** The first message that a process gets. */
export type Setup = NodeSetup | MemberSetup;

export interface Received {
  group: string;
  /** The SLIM name that the message carries. Nothing proves it. */
  sender: string;
  body: Uint8Array;
}

export interface Sending {
  group: string;
  /** The member that must be there to hear it. Every member gets it. */
  recipient?: string;
  body: string;
}

export type Command =
  | ({ type: 'send'; id: number } & Sending)
  /** A received message is stored, which makes room for another. */
  | { type: 'stored' }
  | { type: 'post'; group: string; body: string }
  | { type: 'groups'; groups: GroupSetup[] }
  | { type: 'stop'; reason: string };

export type Report =
  /** Why it is not ready, or nothing once it is. */
  | { type: 'status'; problem?: string }
  | { type: 'heartbeat' }
  | { type: 'session'; session: SlimSession }
  | { type: 'left'; group: string }
  /** `isPlanned` says that nothing went wrong, so its successor need not wait. */
  | { type: 'ending'; reason: string; isPlanned: boolean }
  | { type: 'log'; level: 'debug' | 'info' | 'warn'; fields: object; message: string }
  | ({ type: 'received' } & Received)
  | { type: 'sent'; id: number; problem?: string };

export const HEARTBEAT_MS = 5000;

/** How long a process that is ending may take to leave its groups. */
export const LEAVE_MS = 1500;
