import { foresee, type Policy, toolNameOf } from '@parley/gateway';
import { ParleyError, reasonOf, type ToolAnnouncement } from '@parley/protocol';
import { agentFor, describeMistake, type MeshConfig } from '@parley/runtime';
import { referencesIn } from '../mapping.ts';
import type { Plan, Step } from '../plan.ts';
import { checkMapping, type Target } from './check-mapping.ts';
import { type Node, orderSteps } from './order-steps.ts';
import type { Shape } from './schema-shapes.ts';
import type { StepFile, Workflow, Wrong } from './workflow-file.ts';

const MAX_MISTAKES = 20;
const FAILURE = {
  type: 'object',
  properties: { step: { type: 'string' }, code: { type: 'string' }, error: { type: 'string' } },
};

/** What a workflow is held against. With no `tools`, local tools are taken on trust. */
export interface Surroundings {
  mesh: MeshConfig;
  policy: Policy;
  tools?: ToolAnnouncement[];
}

const toolIn = ({ tool, partner, operation = '' }: StepFile) => (partner ? toolNameOf(partner, operation) : tool);
const refsIn = (mapping: unknown) => [...new Set(referencesIn(mapping).map(({ ref }) => ref))];

/** The plan of a workflow. It throws for its mistakes, each with its line. */
export function compile(workflow: Workflow, surroundings: Surroundings): Plan {
  const mistakes = new Set<string>();
  const wrong: Wrong = (path, problem) =>
    void mistakes.add(describeMistake(workflow.placeOf(path), path.join('.'), problem));
  const under =
    (...above: string[]): Wrong =>
    (path, problem) =>
      wrong([...above, ...path], problem);

  const nodes = orderSteps(workflow, wrong);
  const shapes = new Map(nodes.map(({ id, step }) => [id, shapesOf(step, surroundings, under('steps', id))]));
  const sourcesFor = (isFailurePath: boolean) => (name: string) => {
    if (name === 'failure') return isFailurePath ? FAILURE : undefined;
    return (name === 'input' ? workflow.input : shapes.get(name)?.gives) ?? {};
  };
  const anything = { name: '', shape: {} };
  for (const { id, step, guards } of nodes) {
    checkMapping(
      step.with,
      shapes.get(id)?.takes ?? anything,
      sourcesFor(guards.length > 0),
      under('steps', id, 'with'),
    );
  }
  checkMapping(workflow.output ?? {}, anything, sourcesFor(false), under('output'));
  if (mistakes.size) throw new ParleyError('invalid_config', [...mistakes].slice(0, MAX_MISTAKES).join('\n'));
  return planOf(workflow, nodes, surroundings.tools ?? []);
}

/** What a step takes and gives, as far as that is known. */
function shapesOf(
  step: StepFile,
  { mesh, policy, tools }: Surroundings,
  wrong: Wrong,
): { takes?: Target; gives?: Shape } {
  const { agent, partner, operation = '' } = step;
  if (agent && !agentFor(mesh, agent)) wrong(['agent'], `names ${agent}. Add that under agents`);
  if (agent) return { gives: step.returns ?? { type: 'string' } };

  const tool = tools?.find(({ name }) => name === toolIn(step));
  if (!partner) {
    if (tools && !tool)
      wrong(['tool'], `names ${step.tool}, which nothing offers. Check the name, and that its server runs`);
    return { takes: tool && { name: "the tool's schema", shape: tool.parameters } };
  }
  try {
    const { request, response, fateOf } = foresee(policy, partner, operation);
    if (tools && !tool) wrong(['partner'], 'cannot be reached: no gateway offers its operation. Start its bridge');
    return { takes: { name: "the contract's request", shape: request, fateOf }, gives: response };
  } catch (error) {
    wrong(['operation'], `cannot be called. ${reasonOf(error)}`);
    return {};
  }
}

function planOf(workflow: Workflow, nodes: Node[], tools: ToolAnnouncement[]): Plan {
  const places = new Map(nodes.map(({ id }, index) => [id, index]));
  const placesOf = (ids: string[]) => ids.flatMap((id) => places.get(id) ?? []);
  const gives = new Map<string, Set<string>>();
  for (const { source, ref } of referencesIn([workflow.output, ...nodes.map(({ step }) => step.with)]))
    gives.set(source, (gives.get(source) ?? new Set()).add(ref));

  const steps = nodes.map(({ id, step, needs, guards }): Step => {
    const { agent, prompt, returns, approval, timeout, retries, retry_delay } = step;
    return {
      id,
      needs: placesOf(needs),
      guards: placesOf(guards),
      after: placesOf(step.after),
      does: describeWork(step),
      tool: toolIn(step),
      agent,
      prompt,
      returns,
      tools: step.tools,
      timeout,
      retries,
      retry_delay,
      with: step.with,
      reads: refsIn(step.with),
      gives: [...(gives.get(id) ?? [])],
      approval: approval === true ? `The step ${id} of ${workflow.name} needs approval` : approval || undefined,
      has_failure_path: step.on_failure !== undefined,
    };
  });
  const { output, classification, timeout, approval_timeout, max_parallel } = workflow;
  return {
    steps,
    tools: tools.filter(({ name }) => steps.some(({ tool }) => tool === name)),
    output,
    output_reads: refsIn(output),
    gives: [...(gives.get('input') ?? [])],
    classification,
    timeout,
    approval_timeout,
    max_parallel,
  };
}

function describeWork({ partner, operation, agent, tool }: StepFile): string {
  if (partner) return `${operation} at ${partner}`;
  return agent ? `agent ${agent}` : `tool ${tool}`;
}
