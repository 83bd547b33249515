import { deriveId, type Outgoing, routeOf, subjects } from '@parley/protocol';
import type { Call, Loop, OfferedTool } from './loop.ts';

export const DELEGATE = 'delegate';

/** The tool by which an agent hands work to one of `roles`. The loop serves it itself. */
export function delegateTool(roles: string[]): Omit<OfferedTool, 'approval_required'> {
  return {
    name: DELEGATE,
    description: 'Hand a sub-task to another agent and get its answer. That agent sees nothing but the task.',
    parameters: {
      type: 'object',
      properties: { agent: { type: 'string', enum: roles }, task: { type: 'string', minLength: 1 } },
      required: ['agent', 'task'],
    },
  };
}

export const childOf = (call: Call) => deriveId('sub-task', call.id);

/** What is left of the loop's budget, shared equally among the sub-tasks of this round. */
export function budgetShare({ budget, tokens_in, tokens_out, cost = 0, calls }: Loop): Call['budget'] {
  const ways = calls.filter(({ name }) => name === DELEGATE).length;
  return {
    tokens: budget.tokens && Math.max(1, Math.floor((budget.tokens - tokens_in - tokens_out) / ways)),
    cost: budget.cost && Math.max(0, budget.cost - cost) / ways,
  };
}

/** A sub-task runs for the same principal, within its parent's `allowed_tools` and approvals, and asks in the same channel. */
export function subTask(loop: Loop, call: Call): Outgoing {
  const { principal } = loop;
  const task = subjects.agentTask.message({
    task_id: childOf(call),
    loop_id: childOf(call),
    role: String(call.arguments.agent),
    prompt: String(call.arguments.task),
    parent_loop_id: loop.id,
    parent_call_id: call.id,
    depth: (loop.depth ?? 0) + 1,
    max_depth: loop.max_depth,
    budget: call.budget,
    classification: call.classification,
    allowed_tools: loop.allowed_tools,
    approval_required: loop.approval_required,
    metadata: loop.metadata,
    principal: { ...principal, chain: [...principal.chain, { class: 'agent', id: loop.role }] },
    ...routeOf(loop),
  });
  return { ...task, since: call.since };
}
