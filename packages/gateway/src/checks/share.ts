import { type FieldNames, isObject, ParleyError } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { type SharingRule, TREATMENTS } from '../policy/sharing-file.ts';
import { nameWithin } from './fields.ts';

export type Data = Record<string, unknown>;

export interface Shared {
  data: Data;
  fields: FieldNames;
}

const REDACTED = '[REDACTED]';
const strictness = ({ treatment }: SharingRule) => TREATMENTS.indexOf(treatment);

/**
 * What the rules let out of the data. A field with no rule is withheld, unless it is inside one that is shared. Of
 * several rules for one field, the strictest holds.
 */
export function share(data: Data, rules: SharingRule[], pseudonym: (value: string) => string): Shared {
  const names = new Map<keyof FieldNames, Set<string>>();
  const note = (name: string, ...lists: (keyof FieldNames)[]) => {
    for (const list of lists) names.set(list, (names.get(list) ?? new Set()).add(name));
  };

  /** Returns the value as it goes out, or nothing. `matching` are the rules that agree with its path, `depth` keys long. */
  function treat(
    value: unknown,
    name: string,
    matching: SharingRule[],
    depth: number,
    inherited?: SharingRule,
  ): unknown[] {
    const [own] = matching.filter(({ path }) => path.length === depth).sort((a, b) => strictness(b) - strictness(a));
    const [rule, deeper] = [own ?? inherited, matching.filter(({ path }) => path.length > depth)];
    const isEntered = rule ? rule.treatment !== 'withhold' : deeper.length > 0 && typeof value === 'object' && value;
    if (!isEntered) {
      note(name, 'withheld');
      return [];
    }
    if (rule?.treatment === 'redact') {
      note(name, 'shared', 'redacted');
      return [REDACTED];
    }
    if (Array.isArray(value)) return [value.flatMap((item) => treat(item, `${name}[]`, matching, depth, inherited))];
    return [isObject(value) ? treatFields(value, name, deeper, depth, rule) : treatValue(value, name, rule)];
  }

  function treatFields(object: Data, name: string, deeper: SharingRule[], depth: number, rule?: SharingRule): Data {
    if (rule && rule.treatment !== 'share') throw cannot(rule, name);
    const kept = Object.entries(object).flatMap(([key, value]) => {
      const matching = deeper.filter(({ path }) => path[depth] === '*' || path[depth] === setting.fold(key));
      return treat(value, nameWithin(name, key), matching, depth + 1, rule).map((treated) => [key, treated]);
    });
    return Object.fromEntries(kept);
  }

  function treatValue(value: unknown, name: string, rule?: SharingRule): unknown {
    note(name, 'shared');
    if (!rule || rule.treatment === 'share' || value === null) return value;
    if (rule.treatment === 'pseudonym') {
      note(name, 'pseudonymised');
      return pseudonym(String(value));
    }
    if (typeof value !== 'number') throw cannot(rule, name);
    note(name, 'rounded');
    return Number((Math.round(value / rule.step) * rule.step).toPrecision(15));
  }

  const shared = treatFields(data, '', rules, 0);
  return { data: shared, fields: Object.fromEntries([...names].map(([list, set]) => [list, [...set]])) };
}

function cannot({ treatment }: SharingRule, name: string): ParleyError {
  const wanted = treatment === 'round' ? 'a number, to be rounded' : 'text or a number, to be given a pseudonym';
  return new ParleyError('sharing_failed', `${name} must be ${wanted}. Correct it, or change the sharing rule.`);
}
