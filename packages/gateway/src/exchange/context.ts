import type { OrgKeys } from '@parley/identity';
import type { Principal } from '@parley/protocol';
import type { Bus, Logger, Revoked, ToolCatalog } from '@parley/runtime';
import type { Consents } from '../consent/consents.ts';
import type { Register } from '../consent/register.ts';
import type { Reviews } from '../consent/reviews.ts';
import type { Partner } from '../policy/policy.ts';
import type { Directory } from '../state/directory.ts';
import type { Ledger } from '../state/ledger.ts';
import type { FloodGuard } from './flood-guard.ts';
import type { Post } from './post.ts';
import type { Progress } from './progress.ts';

/** What every part of a running gateway shares. */
export interface Context {
  /** Starts the names of its consumers. */
  name: string;
  /** Whether what goes by this group is for this gateway's bridge. Each bridge's gateway passes over the other's. */
  carries(group: string): boolean;
  bus: Bus;
  log: Logger;
  directory: Directory;
  ledger: Ledger;
  register: Register;
  reviews: Reviews;
  consents: Consents;
  tools: ToolCatalog;
  keys(): OrgKeys;
  revocations(): Promise<Revoked>;
  hasEnded(loopId: string | undefined): Promise<boolean>;
  /** The actor of what the gateway does on its own account. */
  self: Principal;
  /** The most that the bridge carries in one message. */
  maxBytes: number;
  /** How long the bus keeps a message, in milliseconds. */
  retention: number;
  /** The partners with which traces are shared. */
  tracedPartners: string[];
}

/** A gateway that is in touch with its partners. */
export interface Door extends Context {
  post: Post;
  progress: Progress;
  guard: FloodGuard;
  /** The envelopes that are being judged now. */
  judging: Set<string>;
  countRequest(partner: Partner): Promise<void>;
}
