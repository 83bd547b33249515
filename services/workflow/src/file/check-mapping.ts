import type { Fate } from '@parley/gateway';
import { asText, isObject } from '@parley/protocol';
import { checkArguments, checkSchema, setting } from '@parley/runtime';
import { type Choice, choicesIn, literalOf } from '../mapping.ts';
import { clash, fieldOf, fieldsOf, itemsOf, requiredOf, type Shape } from './schema-shapes.ts';
import type { Wrong } from './workflow-file.ts';

export interface Target {
  /** What a mistake calls it. */
  name: string;
  shape: Shape;
  fateOf?(keys: string[]): Fate;
}

const HELD_BACK: Partial<Record<Fate, string>> = {
  withheld: 'would be withheld, because no sharing rule lets it out. Add one, or do not map it',
  forbidden: 'is forbidden by the contract. Do not map it',
};

const orInstead = (key: string, shape: Shape) => (fieldsOf(shape).length ? setting.suggest(key, fieldsOf(shape)) : '');

/** Holds a mapping against what its sources give, and what its target takes. */
export function checkMapping(
  mapping: unknown,
  target: Target,
  sourceOf: (name: string) => Shape | undefined,
  wrong: Wrong,
) {
  function checkValue(value: unknown, wanted: Shape, at: string[]): undefined {
    const schema = { properties: { it: wanted } };
    const fault = !checkSchema(schema) && checkArguments(schema, { it: value });
    if (typeof value === 'number' && !Number.isFinite(value)) wrong(at, 'must be a finite number');
    else if (fault) wrong(at, `cannot meet ${target.name}: ${fault}`);
  }

  function checkChoice(choice: Choice, isLast: boolean, wanted: Shape, at: string[]): undefined {
    if (!('ref' in choice)) {
      if (isLast && !/^\$[A-Za-z]/.test(asText(choice.value))) return checkValue(choice.value, wanted, at);
      return wrong(at, 'must be like $step.field, or $a.x ?? $b.x ?? 0. Start a plain text with $$');
    }
    let given = sourceOf(choice.source);
    if (!given) return wrong(at, `reads ${choice.ref}, but $failure is only for a step that on_failure names`);
    for (const key of choice.path) {
      const field: Shape | undefined = fieldOf(given, key);
      if (!field)
        return wrong(at, `reads ${choice.ref}, but ${choice.source} gives no ${key}. ${orInstead(key, given)}`.trim());
      given = field;
    }
    const fault = clash(given, wanted);
    if (fault) wrong(at, `cannot meet ${target.name}: ${choice.ref} ${fault}`);
  }

  function checkFields(fields: Record<string, unknown>, wanted: Shape, at: string[], keys: string[]): undefined {
    const missing = requiredOf(wanted).filter((key) => !Object.hasOwn(fields, key));
    if (missing.length) wrong(at, `lacks ${missing.join(' and ')}, which ${target.name} requires. Map it`);
    for (const [key, inner] of Object.entries(fields)) {
      const field = fieldOf(wanted, key);
      const fate = target.fateOf?.([...keys, key]) ?? 'goes';
      const problem = HELD_BACK[fate];
      if (!field) wrong([...at, key], `is not in ${target.name}. ${orInstead(key, wanted)}`.trim());
      else if (problem) wrong([...at, key], problem);
      else walk(inner, fate === 'goes' ? field : {}, [...at, key], [...keys, key]);
    }
  }

  /** `keys` is `at` without the places in lists. */
  function walk(part: unknown, wanted: Shape, at: string[], keys: string[]): undefined {
    const choices = choicesIn(part);
    for (const choice of choices ?? []) checkChoice(choice, choice === choices?.at(-1), wanted, at);
    if (choices) return;
    if (typeof part === 'string' && /^(\$\{|\{\{)|[^$]\$[A-Za-z][\w-]*\.[A-Za-z]/.test(part)) {
      return wrong(
        at,
        'looks like a template. A reference must be a whole value, like $step.field. For a plain $, write $$',
      );
    }
    if (typeof part !== 'object' || part === null) return checkValue(literalOf(part), wanted, at);

    const fault = clash({ type: isObject(part) ? 'object' : 'array' }, { type: wanted.type });
    if (fault) wrong(at, `cannot meet ${target.name}: it ${fault}`);
    else if (isObject(part)) checkFields(part, wanted, at, keys);
    else for (const [index, item] of Object.entries(part)) walk(item, itemsOf(wanted), [...at, index], keys);
  }
  walk(mapping, target.shape, [], []);
}
