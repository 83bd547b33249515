import {
  channelPrincipal,
  loopIdFor,
  ParleyError,
  type Principal,
  routeOf,
  SLIM_CHANNEL,
  type TaskMessage,
} from '@parley/protocol';
import { agentFor, type MeshConfig } from '@parley/runtime';
import type { Loop } from './loop.ts';

type Mesh = Pick<MeshConfig, 'agents' | 'org'>;

const MAX_ITERATIONS = 20;

/** Throws the final error of a task that may not run. */
export function checkTask(task: TaskMessage, mesh: Mesh): void {
  if (!agentFor(mesh, task.role)) {
    throw new ParleyError('unknown_role', `There is no agent for the role ${task.role}. Add it under agents.`);
  }
  if (task.max_depth && (task.depth ?? 0) >= task.max_depth) {
    throw new ParleyError('max_depth', `The task is at depth ${task.depth}, its limit. Raise max_depth.`);
  }
}

/** The loop for a task, not yet started. */
export function newLoop(task: TaskMessage, mesh: Mesh, at: string): Loop {
  const agent = agentFor(mesh, task.role);
  return {
    id: loopIdFor(task),
    task_id: task.task_id,
    state: 'pending',
    principal: principalOf(task, mesh.org.id),
    ...routeOf(task),
    role: task.role,
    model: (task.model === 'default' ? undefined : task.model) ?? agent?.model ?? 'default',
    iterations: 0,
    max_iterations: MAX_ITERATIONS,
    tokens_in: 0,
    tokens_out: 0,
    started_at: at,
    continues: task.continues,
    parent_loop_id: task.parent_loop_id,
    depth: task.depth,
    max_depth: task.max_depth,
    workflow_slug: task.workflow_slug,
    workflow_step: task.workflow_step,
    context_request_id: task.context_request_id,
    instructions: [agent?.prompt, task.context?.content].flatMap((text) => text || []),
    history: task.prior_messages ?? [],
    turn: [{ role: 'user', content: task.prompt || undefined, attachments: task.attachments }],
    step: 0,
    followers: [],
    allowed_tools: task.allowed_tools,
  };
}

/** Whoever may publish tasks vouches for their principal, but work for a SLIM group is a partner's whatever it says. */
function principalOf({ principal, channel_type, channel_id = '', user_id }: TaskMessage, org: string): Principal {
  if (principal && (channel_type !== SLIM_CHANNEL || principal.class === 'partner')) return principal;
  if (channel_type) return channelPrincipal({ channel_type, channel_id, user_id: user_id ?? 'unknown' }, org);
  return { class: 'workload', id: user_id ?? 'bus', org, chain: [] };
}
