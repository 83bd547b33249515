/** What a tool is told about a call, besides its arguments. */
export interface ToolContext {
  /** Aborts when the call times out, its loop ends, or `close` can wait no longer. */
  signal: AbortSignal;
  /** The same each time this call is run. Pass it on to whatever the tool changes. */
  idempotencyKey: string;
  /** Who the agent works for. */
  principal?: {
    class: 'human' | 'partner' | 'workload' | 'agent';
    id: string;
    org?: string;
    /** What vouches for the id, such as a channel type. */
    via?: string;
    /** Who acts on the principal's behalf, first delegate first. */
    chain: { class: string; id: string }[];
  };
  /** Who approved the call, if anyone did. */
  approvedBy?: string;
  /** The purpose that a partner gave, when the tool serves a partner's request. */
  purpose?: string;
  /** The metadata of the message or task that started the loop. */
  metadata?: Record<string, unknown>;
}

export interface Tool {
  /** 1 to 64 letters, digits, `_` or `-`. */
  name: string;
  /** Tells the model what the tool is for. */
  description: string;
  /** A JSON Schema for the arguments. A call that does not match it never reaches `run`. */
  parameters: Record<string, unknown>;
  /**
   * A call that a crash cut off is run again, with the same `idempotencyKey`. Default false: it is never run again, and
   * the model is told that its outcome is unknown.
   */
  repeatable?: boolean;
  /** Each call waits until a person approves it. Default false. */
  approvalRequired?: boolean;
  /** How sensitive its results are. Default `internal`. */
  classification?: 'public' | 'internal' | 'confidential' | 'restricted';
  /** Default 60000. */
  timeoutMs?: number;
  /** Returns text, or a value that is sent as JSON. The message of an error that it throws goes to the model. */
  run(args: Record<string, unknown>, context: ToolContext): unknown;
}

export interface ServedTools {
  /** Lets running calls finish, then disconnects. The tools stay on offer, and new calls wait for the next start. */
  close(): Promise<void>;
}
