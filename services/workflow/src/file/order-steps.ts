import { setting } from '@parley/runtime';
import { choicesIn, leavesOf, referencesIn } from '../mapping.ts';
import type { StepFile, Workflow, Wrong } from './workflow-file.ts';

/** What a reference can start with, besides a step. */
const BUILT_IN = ['input', 'failure'];

export interface Node {
  id: string;
  step: StepFile;
  needs: string[];
  /** The steps whose failure path it is. */
  guards: string[];
}

/** The steps, each after all that it waits for. */
export function orderSteps({ steps, output }: Workflow, wrong: Wrong): Node[] {
  function isKnown(name: string, path: string[]): boolean {
    if (!steps.has(name))
      wrong(path, `names ${name}, which is no step. ${setting.suggest(name, [...steps.keys()]).slice(0, 200)}`);
    return steps.has(name);
  }
  const sourcesOf = (mapping: unknown, path: string[]) =>
    referencesIn(mapping).flatMap(({ source, at }) =>
      !BUILT_IN.includes(source) && isKnown(source, [...path, ...at]) ? source : [],
    );

  const nodes = new Map<string, Node>();
  for (const [id, step] of steps) {
    if (!/^[A-Za-z][\w-]{0,63}$/.test(id) || BUILT_IN.includes(id)) {
      wrong(
        ['steps', id],
        'needs a name of up to 64 letters, digits, _ or - that starts with a letter, and is not input or failure',
      );
    }
    const after = step.after.filter((name) => isKnown(name, ['steps', id, 'after']));
    nodes.set(id, {
      id,
      step,
      needs: [...new Set([...after, ...sourcesOf(step.with, ['steps', id, 'with'])])],
      guards: [],
    });
  }
  for (const [id, { on_failure }] of steps)
    if (on_failure && isKnown(on_failure, ['steps', id, 'on_failure'])) nodes.get(on_failure)?.guards.push(id);
  sourcesOf(output, ['output']);

  for (const node of nodes.values()) checkFailurePath(node, wrong);
  return sortByNeeds(nodes, wrong);
}

function checkFailurePath({ id, step, guards }: Node, wrong: Wrong): void {
  const isOnlyFrom = (name: string) =>
    leavesOf(step.with).some(([, leaf]) => choicesIn(leaf)?.every((each) => 'source' in each && each.source === name));
  const [only] = guards;
  if (only && guards.length === 1 && (step.after.includes(only) || isOnlyFrom(only)))
    wrong(['steps', id], `could never run: it is for when ${only} fails, and needs ${only} to succeed. Use $failure`);
}

function sortByNeeds(nodes: Map<string, Node>, wrong: Wrong): Node[] {
  const ordered = new Set<Node>();
  const trail = new Set<string>();
  function visit(id: string): undefined {
    const node = nodes.get(id);
    if (!node || ordered.has(node)) return;
    if (trail.has(id)) {
      const cycle = [...[...trail].slice([...trail].indexOf(id)), id].join(' waits for ');
      return wrong(['steps', id], `is in a cycle: ${cycle.slice(0, 500)}. Remove one of those links`);
    }
    trail.add(id);
    for (const earlier of [...node.needs, ...node.guards]) visit(earlier);
    trail.delete(id);
    ordered.add(node);
  }
  for (const id of nodes.keys()) visit(id);
  return [...ordered];
}
