import type { Policy } from '../policy/policy.ts';
import { pathOf, type SharingRule } from '../policy/sharing-file.ts';
import { withFigures } from './claims.ts';
import { isForbidden } from './fields.ts';
import { findAgreement, findPartner } from './partner-checks.ts';

/** What `release` would make of a field. A `claimed` one stays here, and a proof goes in its place. */
export type Fate = 'goes' | 'becomes_text' | 'claimed' | 'withheld' | 'forbidden';

/** What can be told of a call to a partner before there is any data. It throws if the operation cannot be called. */
export function foresee(policy: Policy, partnerId: string, name: string) {
  const wanted = { operation: name, isTheirs: true };
  const agreement = findAgreement(findPartner(policy, partnerId), wanted);
  const { partner, contract, operation } = agreement;
  const rules = partner.sharing.get(name) ?? [];

  function fateOf(keys: string[]): Fate {
    const path = keys.flatMap(pathOf);
    const meeting = rules.filter((rule) =>
      rule.path.every((key, at) => [key, undefined].includes(path[at]) || key === '*'),
    );
    const isUnder = (...treatments: SharingRule['treatment'][]) =>
      meeting.some((rule) => rule.path.length <= path.length && treatments.includes(rule.treatment));
    if (operation.claims.get(keys[0] ?? '')?.in === 'request') return 'claimed';
    if (isUnder('withhold') || meeting.every(({ treatment }) => treatment === 'withhold')) return 'withheld';
    if (isForbidden(path, contract.forbidden_fields.map(pathOf))) return 'forbidden';
    return isUnder('pseudonym', 'redact') ? 'becomes_text' : 'goes';
  }
  return { request: withFigures(agreement, 'request'), response: operation.response, fateOf };
}
