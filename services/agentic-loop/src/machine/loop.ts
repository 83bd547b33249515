import {
  CallId,
  ChatMessage,
  Classification,
  Count,
  isFinal,
  JsonObject,
  type Link,
  LoopEntity,
  LoopId,
  type LoopSummary,
  Timestamp,
  ToolChoice,
  ToolDefinition,
  UNDECLARED,
} from '@parley/protocol';
import { z } from 'zod';
import type { LoopSettings } from '../settings.ts';

export const OfferedTool = ToolDefinition.extend({
  approval_required: z.boolean(),
  /** Absent for `delegate`, whose sub-task has a deadline of its own. */
  timeout_ms: Count.optional(),
  classification: Classification.optional(),
  ceiling: Classification.optional(),
});
export type OfferedTool = z.infer<typeof OfferedTool>;

const Budget = z.object({ tokens: Count.optional(), cost: z.number().optional() });

/** A tool call of the current round. It goes from `new`, through `asking` if it needs approval, to `running` and `done`. */
export const Call = z.object({
  id: CallId,
  /** The id that the model gave it, which the model must get back. */
  model_id: z.string(),
  name: z.string(),
  arguments: JsonObject,
  /** The loop's, when the model wrote the arguments. */
  classification: Classification.optional(),
  status: z.enum(['new', 'asking', 'running', 'done']),
  /** When it got that status, and when the status runs out. */
  since: Timestamp,
  deadline: Timestamp.optional(),
  /** Why it needs approval. */
  reason: z.string().optional(),
  /** What its tool has asked the user, while it runs. */
  question: z.string().optional(),
  approved_by: z.string().optional(),
  modified: z.boolean().optional(),
  /** Set for a sub-task: its share of what this loop may still spend. */
  budget: Budget.optional(),
  result: z.string().optional(),
  is_error: z.boolean().optional(),
  stop_loop: z.boolean().optional(),
});
export type Call = z.infer<typeof Call>;

/** Everything a loop knows. It is the record in `AGENT_LOOPS`. */
export const Loop = LoopEntity.extend({
  /** The agent's prompt and the task's context. They belong to this loop, and are not carried on. */
  instructions: z.array(z.string()),
  /** The conversation before this loop. */
  history: z.array(ChatMessage),
  /** This loop's own part of it, from the user's message on. */
  turn: z.array(ChatMessage),
  /** It has been given its history. Until then it waits for the loop before it. */
  started: z.boolean(),
  /** Loops that wait for this one to finish, or that have copied a partner's data from it. */
  followers: z.array(LoopId),
  /** The calls whose data a partner has withdrawn. */
  forgotten: z.array(CallId).optional(),

  /** Model requests made. */
  step: Count,
  /** The request that is out. With `cut`, it asks for a summary of that many messages, each at most `room` bytes. */
  request: z.object({ at: Timestamp, cut: Count.optional(), room: Count.optional() }).optional(),
  /** The step that last compacted the history, or tried to, and what that saved. */
  compacted: z.object({ step: Count, tokens_saved: z.int() }).optional(),
  context_window: Count.optional(),

  tools: z.array(OfferedTool),
  tool_choice: ToolChoice.optional(),
  allowed_tools: z.array(z.string()).optional(),
  /** Passed down to sub-tasks, so that handing work on avoids no approval. */
  approval_required: z.array(z.string()).optional(),
  calls: z.array(Call),
  answer_schema: JsonObject.optional(),
  /** Answers that did not meet it. */
  corrections: Count.optional(),
  /** Who let the answer pass the ceiling. */
  released_by: z.string().optional(),
  metadata: JsonObject.optional(),
  parent_call_id: CallId.optional(),

  budget: Budget,
  /** Milliseconds of working time that were left when the clock last stopped. */
  time_left: Count,
  /** The latest pause or resume that was applied, so that an older one cannot undo it. */
  last_signal: z.object({ at: Timestamp, sequence: Count }).optional(),
});
export type Loop = z.infer<typeof Loop>;

export interface Rules extends LoopSettings {
  /** An unfinished loop is written again this often, in milliseconds, so that it never expires while it waits. */
  keep_alive: number;
}

/** What a decision may know besides the loop and the event. */
export interface Moment {
  /** When the causing message was stored. It says whether that message came in time. */
  at: string;
  /** When it is being handled. New deadlines count from here, so that an outage does not use them up. */
  now: string;
  /** The link that the loop's authority rests on and that has been revoked, if there is one. */
  revoked?(loop: Loop): Link | undefined;
  rules: Rules;
}

export const isFinished = (loop: Loop) => isFinal(loop.state);

export function summarise({ id, state, principal, started_at, wake_at }: Loop): LoopSummary {
  return { id, state, principal, started_at, wake_at };
}

/** A record with no classification has read only what tools that declared none returned. */
export const classificationOf = (loop: Loop) => loop.classification ?? UNDECLARED;
