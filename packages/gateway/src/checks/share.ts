import { type FieldNames, isObject, ParleyError } from '@parley/protocol';
import { foldKey, pathOf, type SharingRule, TREATMENTS } from '../policy/sharing-file.ts';
import { nameWithin } from './fields.ts';

export type Data = Record<string, unknown>;

export interface Shared {
  data: Data;
  fields: FieldNames;
}

const REDACTED = '[REDACTED]';
const strictestFirst = (a: SharingRule, b: SharingRule) =>
  TREATMENTS.indexOf(b.treatment) - TREATMENTS.indexOf(a.treatment) || b.step - a.step;

/**
 * What the rules let out of the data. A field with no rule is withheld, unless it is inside one that is shared. Of
 * several rules for one field, the strictest holds.
 */
export function share(data: Data, rules: SharingRule[], pseudonym: (value: string) => string): Shared {
  const names = new Map<keyof FieldNames, Set<string>>();
  const note = (name: string, ...lists: (keyof FieldNames)[]) => {
    for (const list of lists) names.set(list, (names.get(list) ?? new Set()).add(name));
  };

  function withhold(name: string): never[] {
    note(name, 'withheld');
    return [];
  }

  /** Returns the value as it goes out, or nothing. `matching` are the rules that agree with its path, `depth` keys long. */
  function treat(
    value: unknown,
    name: string,
    matching: SharingRule[],
    depth: number,
    inherited?: SharingRule,
  ): unknown[] {
    const [own] = matching.filter(({ path }) => path.length === depth).sort(strictestFirst);
    const rule = own ?? inherited;
    const deeper = matching.filter(({ path }) => path.length > depth);
    const within = deeper.filter(({ treatment }) => treatment !== 'withhold');
    const isEntered = rule ? rule.treatment !== 'withhold' : within.length > 0 && typeof value === 'object' && value;
    if (!isEntered) return withhold(name);
    if (rule?.treatment === 'redact') {
      note(name, 'shared', 'redacted');
      return [REDACTED];
    }
    if (!Array.isArray(value) && !isObject(value)) return [treatValue(value, name, rule)];

    const kept = isObject(value)
      ? treatFields(value, name, deeper, depth, rule)
      : value.flatMap((item) => treat(item, `${name}[]`, matching, depth, inherited));
    // What has no rule of its own goes only for the sake of something in it. Its key alone can be data.
    const isNamed = within.some(({ path }) => !path.slice(0, depth).includes('*'));
    return rule || Object.keys(kept).length > 0 || (isNamed && Object.keys(value).length === 0) ? [kept] : [];
  }

  function treatFields(object: Data, name: string, deeper: SharingRule[], depth: number, rule?: SharingRule): Data {
    if (rule && rule.treatment !== 'share') throw cannot(rule, name);
    const kept = Object.entries(object).flatMap(([key, value]) => {
      const folded = foldKey(key);
      if (key.includes('.') && spellsRestricted(key, deeper, depth)) return withhold(nameWithin(name, key));
      const matching = deeper.filter(({ path }) => path[depth] === '*' || path[depth] === folded);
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

/** Flattened data can hold `customer.ssn` as one key. No rule shares it by that path, but any can hold it back. */
function spellsRestricted(key: string, rules: SharingRule[], depth: number): boolean {
  const steps = pathOf(key);
  const isOnTheWay = (step: string, index: number) => index >= steps.length || step === '*' || step === steps[index];
  // A rule for any one key is met by the key as it is.
  const spelled = rules.filter(({ path, treatment }) => treatment !== 'share' && path.slice(depth).join() !== '*');
  return spelled.some(({ path }) => path.slice(depth).every(isOnTheWay));
}

function cannot({ treatment }: SharingRule, name: string): ParleyError {
  const wanted = treatment === 'round' ? 'a number, to be rounded' : 'text or a number, to be given a pseudonym';
  return new ParleyError('sharing_failed', `${name} must be ${wanted}. Correct it, or change the sharing rule.`);
}
