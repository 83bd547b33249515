import { isObject } from '@parley/protocol';
import { pathOf } from '../policy/sharing-file.ts';

const MAX_NAME_LENGTH = 200;

/** In a map, the keys are data, and names stay in the audit log for good. */
const LOOKS_LIKE_A_NAME = /^[\p{L}_][\p{L}\p{M}_ -]{0,63}(\d{1,2}[\p{L}_]{0,32})?$/u;

const childOf = (parent: string, key: string) => (parent ? `${parent}.${key}` : key).slice(0, MAX_NAME_LENGTH);

/** A field's name as the audit log has it, like `items[].sku`. A key like an address or a number is written `*`. */
export const nameWithin = (parent: string, key: string) => childOf(parent, LOOKS_LIKE_A_NAME.test(key) ? key : '*');

/** Visits every value in the data, with its name. */
function walk(value: unknown, visit: (value: unknown, name: string) => void, name = ''): void {
  visit(value, name);
  if (Array.isArray(value)) for (const item of value) walk(item, visit, `${name}[]`);
  if (isObject(value)) for (const [key, child] of Object.entries(value)) walk(child, visit, nameWithin(name, key));
}

/** The names of the fields that hold a value, each once. */
export function fieldNames(data: unknown): string[] {
  const names = new Set<string>();
  walk(data, (value, name) => (typeof value !== 'object' || value === null) && names.add(name));
  return [...names];
}

/** Whether a path ends in one of the forbidden ones. All are as `pathOf` gives them. */
export function isForbidden(path: string[], forbidden: string[][]): boolean {
  return forbidden.some((keys) => keys.every((key, index) => key === '*' || key === path.at(index - keys.length)));
}

/** The name of the first field that is forbidden. A key with dots in it counts as the path that it spells. */
export function forbiddenField(data: unknown, written: string[]): string | undefined {
  const forbidden = written.map(pathOf);
  const longest = Math.max(0, ...forbidden.map(({ length }) => length));

  function search(value: unknown, name: string, above: string[]): string | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const isList = Array.isArray(value);
    for (const [key, child] of Object.entries(value)) {
      const childName = isList ? `${name}[]` : childOf(name, key);
      const path = above.slice(-longest);
      for (const step of isList ? [] : pathOf(key)) {
        path.push(step);
        if (isForbidden(path, forbidden)) return childName;
      }
      const found = search(child, childName, path);
      if (found !== undefined) return found;
    }
    return undefined;
  }
  return longest ? search(data, '', []) : undefined;
}

/** A whole number this large has lost digits by the time that it is parsed, and would be passed on changed. */
export function inexactField(data: unknown): string | undefined {
  let found: string | undefined;
  walk(data, (value, name) => {
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) found ??= name;
  });
  return found;
}
