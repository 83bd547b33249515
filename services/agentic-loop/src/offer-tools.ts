import { matchesAny, type TaskMessage, type ToolAnnouncement } from '@parley/protocol';
import { type Agent, classified } from '@parley/runtime';
import { DELEGATE, delegateTool } from './machine/delegate.ts';
import type { OfferedTool } from './machine/loop.ts';
import type { Setup } from './new-loop.ts';

/**
 * The tools that a task's loop may call, fixed when it is made. A task can narrow what its agent allows, and define
 * tools that nobody announced, but it cannot reach an announced tool that the agent lacks or drop an approval.
 */
export function offerTools(
  task: TaskMessage,
  agent: Agent,
  isPartner: boolean,
  announced: ToolAnnouncement[],
  { mesh, config }: Setup,
): OfferedTool[] {
  const catalog = new Map(announced.map((tool) => [tool.name, tool]));
  const wanted = task.tools?.length ? task.tools : announced;
  const served = wanted
    .filter(({ name }) => name !== DELEGATE && (agent.tools ? matchesAny(name, agent.tools) : !catalog.has(name)))
    .map(({ name, description, parameters }) => {
      const known = catalog.get(name) ?? classified({ name, description, parameters }, mesh);
      return {
        name,
        description: known.description,
        parameters: known.parameters,
        timeout_ms: known.timeout_ms ?? config.tool_timeout,
        classification: known.classification,
        ceiling: known.ceiling,
      };
    });
  const mayDelegate =
    agent.delegates.length > 0 && !task.tools?.length && (task.depth ?? 0) + 1 < (task.max_depth || config.max_depth);
  const allowed = task.allowed_tools ?? (isPartner ? [] : ['*']);

  return [...served, ...(mayDelegate ? [delegateTool(agent.delegates)] : [])]
    .filter(({ name }) => matchesAny(name, allowed) && matchesAny(name, task.principal?.proof?.tools ?? ['*']))
    .map((tool) => ({
      ...tool,
      approval_required:
        matchesAny(tool.name, agent.approval_required) || catalog.get(tool.name)?.approval_required === true,
    }));
}
