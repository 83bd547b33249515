import { FIELD_NAMES, fold, type Target, targetOf } from './name-fields.ts';
import { Unreadable } from './unreadable.ts';

const MAX_NAMED = 30;

/** These stand in for `id` only in the operator's own file: a partner's `customer_id` is the partner's. */
const OWN_ID = /^(customer|client|person|patient|member|contact|employee|record)(id|no|number)$/;

/** Decides where each column of a file goes, and remembers those that go nowhere. */
export class ColumnMap {
  readonly #chosen = new Map<string, Target | 'ignore'>();
  readonly #unused = new Map<string, string>();
  readonly #unknown = new Set<string>();
  #last?: { names: string[]; targets: (Target | undefined)[] };

  constructor(columns: Record<string, string> = {}) {
    for (const [header, field] of Object.entries(columns)) {
      const target = fold(field) === 'ignore' ? 'ignore' : targetOf(field);
      if (!target) {
        throw new Unreadable(
          `the column "${header}" is mapped to "${field}", which is no field. Use one of: ${FIELD_NAMES.join(', ')}, identifier.SYSTEM, ignore`,
        );
      }
      this.#chosen.set(fold(header), target);
      this.#unused.set(fold(header), header);
    }
  }

  namesAnId(names: string[]): boolean {
    return this.#choose(names).includes('id');
  }

  targetsOf(names: string[]): (Target | undefined)[] {
    const last = this.#last;
    if (last?.names.length === names.length && last.names.every((name, at) => name === names[at])) return last.targets;

    const chosen = this.#choose(names);
    const seen = new Map<string, string>();
    for (const [at, name] of names.entries()) {
      const target = chosen[at];
      this.#unused.delete(fold(name));
      if (!target && name) this.#unknown.add(name.slice(0, 64));
      if (!target || target === 'ignore') continue;
      if (seen.has(target)) {
        throw new Unreadable(
          `the columns "${seen.get(target)}" and "${name}" both give ${target}. Remove one, or give --column HEADER=ignore`,
        );
      }
      seen.set(target, name);
    }
    this.#last = { names, targets: chosen.map((target) => (target === 'ignore' ? undefined : target)) };
    return this.#last.targets;
  }

  warnings(): string[] {
    const quoted = (names: string[]) =>
      names
        .slice(0, MAX_NAMED)
        .map((name) => JSON.stringify(name))
        .join(', ') + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '');
    const unknown = quoted([...this.#unknown]);
    const unused = quoted([...this.#unused.values()]);
    return [
      unknown && `these columns are not known and were not loaded: ${unknown}. To load one, give --column HEADER=FIELD`,
      unused && `these columns are mapped but not in the file: ${unused}. Check their spelling`,
    ].filter(Boolean);
  }

  #choose(names: string[]): (Target | 'ignore' | undefined)[] {
    const targets = names.map((name) => this.#chosen.get(fold(name)) ?? targetOf(name));
    if (targets.includes('id')) return targets;
    return names.map((name, at) => targets[at] ?? (OWN_ID.test(fold(name)) ? 'id' : undefined));
  }
}
