import { type ServedTool, ToolFailure } from '@parley/runtime';
import { SELF } from '../context.ts';
import type { Regression } from '../settings.ts';
import { type Example, readExamples } from './read-examples.ts';

const chanceOf = (parameters: number[], x: number[]) =>
  1 / (1 + Math.exp(-x.reduce((sum, value, at) => sum + value * (parameters[at] ?? 0), 0)));

export const accuracyOf = (parameters: number[], examples: Example[]) =>
  examples.filter(({ x, y }) => Math.round(chanceOf(parameters, x)) === y).length / examples.length;

/** The step of gradient descent that each example asks for. */
export function changesFor(parameters: number[], examples: Example[], rate: number): number[][] {
  return examples.map(({ x, y }) => {
    const size = rate * (y - chanceOf(parameters, x));
    return x.map((value) => size * value);
  });
}

export function train(
  from: number[],
  examples: Example[],
  { learning_rate, steps }: Pick<Regression, 'learning_rate' | 'steps'>,
): number[] {
  let parameters = from;
  for (let step = 0; step < steps; step++) {
    const changes = changesFor(parameters, examples, learning_rate);
    parameters = parameters.map(
      (value, at) => value + changes.reduce((sum, change) => sum + (change[at] ?? 0), 0) / changes.length,
    );
  }
  return parameters;
}

/** A job's tool, as any framework could serve one. The file is read at each call. */
export function regressionTool(name: string, path: string, regression: Regression, timeoutMs: number): ServedTool {
  const length = regression.features.size + 1;
  return {
    name,
    description: 'Trains a model on local data, for a joint computation. Nothing else can call it.',
    parameters: {
      type: 'object',
      required: ['parameters'],
      properties: { parameters: { type: 'array', minItems: length, maxItems: length } },
    },
    provider: 'joint-compute',
    repeatable: true,
    approvalRequired: false,
    classification: 'restricted',
    timeoutMs,
    async run(given, { principal }) {
      if (principal?.class !== SELF.class || principal.id !== SELF.id || principal.via || principal.org)
        throw new ToolFailure('permission', 'only a joint computation can call this.');
      const from = given.parameters as number[];
      const examples = readExamples(path, regression);
      if (given.per_row) return JSON.stringify({ rows: changesFor(from, examples, regression.learning_rate) });
      return JSON.stringify({ parameters: train(from, examples, regression), samples: examples.length });
    },
  };
}
