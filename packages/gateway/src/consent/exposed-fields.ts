import { isObject } from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import { isPath, pathOf, type SharingRule } from '../policy/sharing-file.ts';

export const MAX_PATH_LENGTH = 200;

const isStep = (key: string) => isPath(key) && pathOf(key).length === 1 && pathOf(key)[0] !== '*';

/**
 * The paths that released data needs consent for, by its real keys: a key can be data. Those in `empty` hold nothing. A
 * key that no path can name stands for all of its parent, and a field that a rule redacts by name for nothing.
 */
export function exposedFields(data: Data, rules: SharingRule[]): { fields: string[]; empty: string[] } {
  const redacted = new Set(rules.flatMap(({ treatment, path }) => (treatment === 'redact' ? path.join('.') : [])));
  const filled = new Set<string>();
  const empty = new Set<string>();

  function visit(value: unknown, name: string): void {
    if (redacted.size && redacted.has(pathOf(name).join('.'))) return;
    if (typeof value !== 'object') filled.add(name);
    else if (Object.keys(value ?? {}).length === 0) empty.add(name);
    if (Array.isArray(value)) for (const item of value) visit(item, name);
    if (isObject(value)) visitFields(value, name);
  }

  function visitFields(object: Data, parent: string): void {
    for (const [key, value] of Object.entries(object)) {
      const name = parent ? `${parent}.${key}` : key;
      if (isStep(key) && name.length <= MAX_PATH_LENGTH) visit(value, name);
      else filled.add(parent || '*');
    }
  }

  visitFields(data, '');
  return { fields: [...new Set([...filled, ...empty])], empty: [...empty].filter((name) => !filled.has(name)) };
}
