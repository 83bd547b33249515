import { DAY_MS } from './times.ts';
/** Every stream and what it captures. None captures `agent.stream.>` or a request/reply subject. */
export const streams = {
  USER: ['user.message.>', 'user.response.>', 'user.signal.>'],
  AGENT: [
    'agent.task.>',
    'agent.signal.>',
    'agent.wake.>',
    'agent.abort.>',
    'agent.forget.>',
    'agent.approval_pending.>',
    'agent.approval_response.>',
    'agent.decision.>',
    'agent.request.>',
    'agent.response.>',
    'agent.created.>',
    'agent.complete.>',
    'agent.failed.>',
    'agent.context.>',
    'tool.execute.>',
    'tool.result.>',
  ],
  EXCHANGES: ['exchange.>'],
  AUDIT_EVENTS: ['audit.event.>', 'audit.checkpoint.>', 'audit.erase.>', 'directory.registration.>'],
  TOOL_CATALOG: ['tool.announce.>'],
  DEAD_LETTERS: ['dead.>'],
} as const;

/** How long a tool's announcement holds. Its stream keeps only the latest of each, for this long. */
export const ANNOUNCEMENT_MS = DAY_MS;

export interface Bucket {
  name: string;
  /** The version of its records' format, stored in each as `format`. */
  format: number;
  /** Revisions kept per key. */
  history: number;
  /** Set for a bucket whose records must not expire: it is bounded by size instead of age. */
  maxBytes?: number;
}

/** Every KV bucket. Only the service named beside it writes to it. */
export const buckets = {
  /** agentic-loop */
  loops: { name: 'AGENT_LOOPS', format: 1, history: 10 },
  /** agentic-loop */
  trajectories: { name: 'AGENT_TRAJECTORIES', format: 1, history: 10 },
  /** workflow */
  runs: { name: 'WORKFLOW_RUNS', format: 1, history: 1 },
  /** workflow */
  plans: { name: 'WORKFLOW_PLANS', format: 1, history: 1 },
  /** joint-compute */
  jointSteps: { name: 'JOINT_STEPS', format: 1, history: 1 },
  /** joint-compute: privacy budgets, and the versions of models. */
  jointLedger: { name: 'JOINT_LEDGER', format: 1, history: 1, maxBytes: 8 * 2 ** 20 },
  /** agentic-dispatch */
  conversations: { name: 'AGENT_CONVERSATIONS', format: 1, history: 1 },
  /** Whoever serves a tool, for that tool's calls. */
  toolRuns: { name: 'AGENT_TOOL_RUNS', format: 1, history: 1 },
  /** The gateway and `parley policy apply`: the policy in force, and each partner's newest card and breakers. */
  partners: { name: 'PARTNERS', format: 1, history: 1, maxBytes: 32 * 2 ** 20 },
  /** The gateway */
  partnerRates: { name: 'PARTNER_RATES', format: 1, history: 1 },
  /** The gateway */
  partnerThreads: { name: 'PARTNER_THREADS', format: 1, history: 1 },
  /** a2a-bridge */
  a2aTasks: { name: 'A2A_TASKS', format: 1, history: 1 },
  /** directory-bridge */
  registrations: { name: 'DIRECTORY_REGISTRATIONS', format: 1, history: 1, maxBytes: 32 * 2 ** 20 },
  /** control, and `parley revoke` */
  revocations: { name: 'REVOCATIONS', format: 1, history: 1, maxBytes: 16 * 2 ** 20 },
  /** Whoever authenticates a partner over HTTP. */
  usedAssertions: { name: 'USED_ASSERTIONS', format: 1, history: 1 },
  /** These three: the gateway's code, wherever it runs. */
  subjects: { name: 'SUBJECTS', format: 1, history: 1, maxBytes: 64 * 2 ** 20 },
  subjectReviews: { name: 'SUBJECT_REVIEWS', format: 1, history: 1 },
  consents: { name: 'CONSENTS', format: 1, history: 1, maxBytes: 64 * 2 ** 20 },
  /** Whoever does work that only one replica may do. */
  leases: { name: 'LEASES', format: 1, history: 1 },
  /** Whoever describes an agent for a directory. */
  oasfRecords: { name: 'OASF_RECORDS', format: 1, history: 1, maxBytes: 128 * 2 ** 20 },
} as const satisfies Record<string, Bucket>;

/** A stream that is only appended to. It outlasts `nats.retention`, and when it is full it refuses more. */
export interface LedgerStream {
  name: string;
  subject: string;
  /** Each entry says how long it is kept. Otherwise none can be removed. */
  expiring: boolean;
}

/** Written by audit-sink. */
export const ledgers = {
  auditLog: { name: 'AUDIT_LOG', subject: 'audit.log', expiring: false },
  auditContent: { name: 'AUDIT_CONTENT', subject: 'audit.content', expiring: true },
} as const satisfies Record<string, LedgerStream>;

/** The object store for bodies above the server's payload limit. */
export const LARGE_BODIES = 'LARGE_BODIES';

export const streamOf = (bucket: Bucket) => `KV_${bucket.name}`;
export const subjectOf = (bucket: Bucket, key: string) => `$KV.${bucket.name}.${key}`;
