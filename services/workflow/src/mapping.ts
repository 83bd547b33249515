import { isObject, tryParse } from '@parley/protocol';

/** A reference like `$quote.price_eur`, or the fixed value that ends a list of alternatives. */
export type Choice = { ref: string; source: string; path: string[] } | { value: unknown };

const REFERENCE = /^\$[A-Za-z][\w-]*(\.[\p{L}\p{N}_-]+)*$/u;

function choiceOf(written: string): Choice {
  const ref = written.replace(/\[(\d+)\]/g, '.$1');
  if (!REFERENCE.test(ref))
    return { value: written === 'null' ? null : (tryParse(written) ?? written.replace(/^'(.*)'$/s, '$1')) };
  const [source = '', ...path] = ref.slice(1).split('.');
  return { ref, source, path };
}

/** The alternatives in a text like `$a.x ?? $b.x ?? 0`. Nothing for any other value. */
export function choicesIn(template: unknown): Choice[] | undefined {
  if (typeof template !== 'string' || !/^\$[A-Za-z]/.test(template)) return undefined;
  return template.split('??').map((each) => choiceOf(each.trim()));
}

/** `$$` stands for a `$` that would otherwise start a reference. */
export const literalOf = (template: unknown) =>
  typeof template === 'string' ? template.replace(/^\$\$|\$\$(?=[A-Za-z])/g, '$') : template;

/** Every value of a mapping that is no object or list, with the keys that lead to it. */
export function leavesOf(template: unknown, path: string[] = []): [path: string[], leaf: unknown][] {
  if (typeof template !== 'object' || template === null) return [[path, template]];
  return Object.entries(template).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

export function referencesIn(template: unknown) {
  return leavesOf(template).flatMap(([at, leaf]) =>
    (choicesIn(leaf) ?? []).flatMap((choice) => ('ref' in choice ? { ...choice, at } : [])),
  );
}

export function valueAt(value: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) return value;
  const has = (isObject(value) || (Array.isArray(value) && key !== 'length')) && Object.hasOwn(value, key);
  return has ? valueAt((value as Record<string, unknown>)[key], rest) : undefined;
}

/** A mapping with its references replaced. `unmet` holds the alternatives of each value for which none could be read. */
export function fill(template: unknown, read: (ref: string) => unknown): { value: unknown; unmet: Choice[][] } {
  const unmet: Choice[][] = [];
  function walk(part: unknown): unknown {
    if (Array.isArray(part)) return part.map(walk);
    if (isObject(part)) return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, walk(inner)]));
    const choices = choicesIn(part);
    if (!choices) return literalOf(part);
    for (const choice of choices) {
      const value = 'ref' in choice ? read(choice.ref) : choice.value;
      if (value !== undefined) return value;
    }
    unmet.push(choices);
    return undefined;
  }
  return { value: walk(template), unmet };
}
