import { ParleyError, runTaskFor, subjects, type ToolAnnouncement, type ToolCall } from '@parley/protocol';
import { type Bus, resultOf, type ToolCatalog, type ToolOffer, ToolOffers } from '@parley/runtime';
import type { Workflow } from './file/workflow-file.ts';

const PROVIDER = 'workflow';

/** Offers the workflows that have `as_tool`, and withdraws any that no longer does. A call starts a run, which answers it. */
export async function offerWorkflows(bus: Bus, workflows: Workflow[], catalog: ToolCatalog): Promise<ToolOffers> {
  const announced = await catalog();
  checkNames(workflows, announced);

  const offers = new ToolOffers<ToolOffer & { workflow: string }>(bus, (find) => (call) => {
    const offer = find(call.name);
    if (offer) return [taskFor(call, offer.workflow)];
    return [resultOf(call, { error: 'the workflow is no longer offered.', error_kind: 'not_found' })];
  });
  for (const { name, provider } of announced)
    if (provider === PROVIDER && !workflows.some(({ as_tool }) => as_tool === name)) offers.withdraw(name);
  for (const { name, as_tool, description = `Runs the workflow ${name}`, input, timeout } of workflows) {
    if (!as_tool) continue;
    offers.offer({
      name: as_tool,
      workflow: name,
      description,
      parameters: { type: 'object', ...input },
      provider: PROVIDER,
      approvalRequired: false,
      // Each result carries its own classification.
      classification: 'public',
      timeoutMs: timeout,
    });
  }
  await offers.announce();
  return offers;
}

function checkNames(workflows: Workflow[], announced: ToolAnnouncement[]): void {
  for (const { as_tool, name, placeOf } of workflows) {
    const rival =
      workflows.find((other) => as_tool && other.as_tool === as_tool && other.name !== name)?.name ??
      announced.find((tool) => tool.name === as_tool && tool.provider !== PROVIDER)?.provider;
    // Two servers of one name would share its calls.
    if (rival) {
      throw new ParleyError(
        'invalid_config',
        `${placeOf(['as_tool'])}: ${as_tool} is also a tool of ${rival}. Rename one.`,
      );
    }
  }
}

function taskFor(call: ToolCall, workflow: string) {
  const { id, loop_id, principal, role, classification, metadata, deadline } = call;
  return subjects.agentTask.message({
    ...runTaskFor(call, workflow),
    parent_call_id: id,
    parent_loop_id: loop_id,
    classification,
    metadata: { ...metadata, deadline },
    principal:
      principal && role ? { ...principal, chain: [...principal.chain, { class: 'agent', id: role }] } : principal,
  });
}
