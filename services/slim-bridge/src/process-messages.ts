// What the bridge and the process that holds the SDK say to each other. Durations are milliseconds.

export interface NodeSetup {
  role: 'node';
  /** `host:port` for gRPC, or a whole `ws://` URL. */
  address: string;
}

export interface GroupSetup {
  id: string;
  name: string;
  /** Whom to invite. With none, the group is someone else's to moderate. */
  members: string[];
}

export interface MemberSetup {
  role: 'member';
  endpoint: string;
  name: string;
  secret: string;
  groups: GroupSetup[];
  sessionLifetime: number;
  retryInterval: number;
  maxAttempts: number;
  bufferSize: number;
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
  | { type: 'stop' };

export type Report =
  /** Why it is not ready, or nothing once it is. */
  | { type: 'status'; problem?: string }
  | { type: 'heartbeat' }
  | { type: 'ending'; reason: string }
  | { type: 'log'; level: 'debug' | 'info' | 'warn'; fields: object; message: string }
  | ({ type: 'received' } & Received)
  | { type: 'sent'; id: number; problem?: string };

export const HEARTBEAT_MS = 5000;

/** How long a process that is ending may take to leave its groups. */
export const LEAVE_MS = 1500;
