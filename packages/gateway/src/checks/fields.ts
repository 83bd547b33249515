import { isObject } from '@parley/protocol';
import { pathOf } from '../policy/sharing-file.ts';

const MAX_NAME_LENGTH = 200;

/** A field's name as people read it, like `items[].sku`. */
export const nameWithin = (parent: string, key: string) =>
  (parent ? `${parent}.${key}` : key).slice(0, MAX_NAME_LENGTH);

/** Visits every value in the data, with its name and the keys that lead to it. */
export function walk(data: unknown, visit: (value: unknown, name: string, keys: string[]) => void): void {
  function into(value: unknown, name: string, keys: string[]): void {
    visit(value, name, keys);
    if (Array.isArray(value)) for (const item of value) into(item, `${name}[]`, keys);
    if (isObject(value))
      for (const [key, child] of Object.entries(value)) into(child, nameWithin(name, key), [...keys, key]);
  }
  into(data, '', []);
}

/** The names of the fields that hold a value, each once. */
export function fieldNames(data: unknown): string[] {
  const names = new Set<string>();
  walk(data, (value, name) => (typeof value !== 'object' || value === null) && names.add(name));
  return [...names];
}

/** Whether a path, as `pathOf` gives it, ends in one of the forbidden names or paths. */
export function isForbidden(path: string[], forbidden: string[]): boolean {
  return forbidden.some((written) =>
    pathOf(written).every((key, index, keys) => [path.at(index - keys.length), '*'].includes(key)),
  );
}

export function forbiddenField(data: unknown, forbidden: string[]): string | undefined {
  let found: string | undefined;
  // A key with dots in it counts as the path that it spells.
  const isBad = (keys: string[]) => keys.length > 0 && isForbidden(pathOf(keys.join('.')), forbidden);
  if (forbidden.length) walk(data, (_, name, keys) => (found ??= isBad(keys) ? name : undefined));
  return found;
}

/** A whole number this large has lost digits by the time that it is parsed, and would be passed on changed. */
export function inexactField(data: unknown): string | undefined {
  let found: string | undefined;
  walk(data, (value, name) => {
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) found ??= name;
  });
  return found;
}
