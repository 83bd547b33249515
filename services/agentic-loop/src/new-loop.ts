import {
  highest,
  loopIdFor,
  ParleyError,
  principalOf,
  requestOfCall,
  routeOf,
  type TaskMessage,
  type ToolAnnouncement,
} from '@parley/protocol';
import { agentFor, type MeshConfig } from '@parley/runtime';
import type { Loop } from './machine/loop.ts';
import { offerTools } from './offer-tools.ts';
import type { LoopSettings } from './settings.ts';

export interface Setup {
  mesh: Pick<MeshConfig, 'agents' | 'org' | 'tool_classification'>;
  config: LoopSettings;
}

/** Throws the final error of a task that may not run. */
export function checkTask(task: TaskMessage, { mesh }: Setup): void {
  if (!agentFor(mesh, task.role)) {
    throw new ParleyError('unknown_role', `There is no agent for the role ${task.role}. Add it under agents.`);
  }
  if (task.max_depth && (task.depth ?? 0) >= task.max_depth) {
    throw new ParleyError('max_depth', `The task is at depth ${task.depth}, its limit. Raise max_depth.`);
  }
}

/** The loop for a task, not yet started. */
export function newLoop(task: TaskMessage, setup: Setup, announced: ToolAnnouncement[], at: string): Loop {
  const { mesh, config } = setup;
  const agent = agentFor(mesh, task.role);
  const principal = principalOf(task, mesh.org.id);
  const isPartner = principal.class === 'partner';
  const guarded = [...new Set([...(agent?.approval_required ?? []), ...(task.approval_required ?? [])])];
  return {
    id: loopIdFor(task),
    task_id: task.task_id,
    state: 'pending',
    principal,
    classification: highest(task.classification, agent?.classification),
    ceiling: task.ceiling,
    ...routeOf(task),
    role: task.role,
    model: (task.model === 'default' ? undefined : task.model) ?? agent?.model ?? 'default',
    started_at: at,
    continues: task.continues,
    parent_loop_id: task.parent_loop_id,
    parent_call_id: task.parent_call_id,
    depth: task.depth,
    max_depth: task.max_depth,
    workflow_slug: task.workflow_slug,
    workflow_step: task.workflow_step,
    context_request_id: task.context_request_id,
    metadata: task.metadata,

    instructions: [agent?.prompt, task.context?.content].flatMap((text) => text || []),
    history: task.prior_messages ?? [],
    turn: [
      {
        role: 'user',
        content: task.prompt || undefined,
        attachments: task.attachments,
        partner_call_id: requestOfCall(task.parent_call_id) && task.parent_call_id,
      },
    ],
    tools: agent ? offerTools(task, { ...agent, approval_required: guarded }, isPartner, announced, setup) : [],
    answer_schema: task.answer_schema,
    tool_choice: task.tool_choice,
    allowed_tools: task.allowed_tools,
    approval_required: guarded.length ? guarded : undefined,

    max_iterations: agent?.max_iterations ?? config.max_iterations,
    time_left: agent?.timeout ?? config.timeout,
    budget: { tokens: lower(agent?.max_tokens, task.budget?.tokens), cost: lower(agent?.max_cost, task.budget?.cost) },

    started: false,
    step: 0,
    iterations: 0,
    tokens_in: 0,
    tokens_out: 0,
    calls: [],
    steps: [],
    followers: [],
  };
}

function lower(a?: number, b?: number): number | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  return Math.min(a, b);
}
