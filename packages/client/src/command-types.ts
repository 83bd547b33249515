import type { Message } from './types.ts';

export type Permission = 'view' | 'view_any' | 'submit_task' | 'cancel_own' | 'cancel_any' | 'approve';

/** A chat command. A module named in `agentic_dispatch.commands` has one, or a list of them, as its default export. */
export interface Command {
  /** What follows the slash, in small letters. */
  name: string;
  help: string;
  /** Shown in `/help`, and when `pattern` does not match. Default: the slash and the name. */
  usage?: string;
  /** Must match the message, slash and name included. Its groups become `args`. */
  pattern?: RegExp | string;
  /** Default: any local user may run it. No partner ever may. */
  permission?: Permission;
  /** Refuses the command unless its conversation has a running loop. */
  requireLoop?: boolean;
  /**
   * Returns the reply. If it throws or outlasts `command_timeout`, the user gets a `command_failed` error and nothing is
   * submitted. If the process dies before the reply is stored, it runs again with the same `idempotencyKey`.
   */
  run(context: CommandContext): CommandReply | Promise<CommandReply>;
}

/** `data` is the reply in a form for programs. */
export type CommandReply = string | { content: string; data?: unknown } | undefined;

export interface CommandContext {
  message: Message & { message_id: string; channel_type: string };
  /** The groups of `pattern`, or without one, the words after the name. */
  args: string[];
  /** The loop that is running in this conversation. */
  loop?: LoopInfo;
  idempotencyKey: string;
  /** Aborts at `command_timeout`. */
  signal: AbortSignal;
  log: Record<'debug' | 'info' | 'warn' | 'error', (fields: object, message: string) => void>;
  /** Whether the user who typed the command has it. */
  hasPermission(permission: Permission): boolean;
  /** That user's unfinished loops. */
  loops(): Promise<LoopInfo[]>;
  /**
   * Makes a task the conversation's next turn, once `run` has returned, and gives its loop's id. The user needs
   * `submit_task`. The task's answer is then the final response. It runs once, however often the command does.
   */
  submit(task: { prompt: string; role?: string }): string;
}

export interface LoopInfo {
  loop_id: string;
  state: string;
  role: string;
  iterations: number;
  max_iterations: number;
  tokens_in: number;
  tokens_out: number;
  cost?: number;
  created_at: string;
}
