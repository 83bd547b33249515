import { type Classification, isAbove } from '@parley/protocol';
import { faultInData } from '../policy/json-schemas.ts';
import { TRUST_LEVELS } from '../policy/partner-file.ts';
import type { Agreement } from '../policy/policy.ts';
import { forbiddenField, inexactField } from './fields.ts';
import type { Check } from './run-checks.ts';
import type { Data } from './share.ts';

export interface Message {
  part: 'request' | 'response';
  purpose: string;
  classification: Classification;
  data: Data;
}

type MessageCheck = Check<Agreement & Message>;

export const isAllowed: Check<Agreement> = {
  says: 'the partner is allowed the operation',
  rule: ({ partner, operation }) => partner.at('operations', operation.name),
  objects({ partner, operation }) {
    const needed = partner.operations.get(operation.name)?.min_trust;
    if (!needed)
      return ['operation_not_allowed', "The operation is not allowed. The provider's operator can allow it."];
    const isLow = TRUST_LEVELS.indexOf(partner.trust) < TRUST_LEVELS.indexOf(needed);
    return isLow && ['operation_not_allowed', `The operation needs the trust ${needed}. Ask the provider's operator.`];
  },
};

export const hasPurpose: MessageCheck = {
  says: "the purpose is one of the contract's",
  rule: ({ contract }) => contract.at('purposes'),
  objects: ({ operation: { purposes }, purpose }) =>
    !purposes.includes(purpose) && [
      'purpose_not_allowed',
      `The contract does not allow that purpose. Use one of: ${purposes.join(', ')}.`,
    ],
};

export function isUnder(ceiling: Classification, setting: string): Check<Agreement & Pick<Message, 'classification'>> {
  return {
    says: `its classification is ${ceiling} or lower`,
    rule: ({ partner }) => partner.at(setting),
    objects: ({ classification }) =>
      isAbove(classification, ceiling) && [
        'above_ceiling',
        `The data is ${classification} and the ceiling is ${ceiling}. Send less, or have ${setting} raised.`,
      ],
  };
}

export const hasNothingForbidden: MessageCheck = {
  says: 'it holds no forbidden field',
  rule: ({ contract }) => contract.at('forbidden_fields'),
  objects({ contract, data }) {
    const field = forbiddenField(data, contract.forbidden_fields);
    return field !== undefined && ['forbidden_field', `The contract forbids the field ${field}. Leave it out.`];
  },
};

export const meetsSchema: MessageCheck = {
  says: "it meets the contract's schema",
  rule: ({ contract, operation, part }) => contract.at('operations', operation.name, part),
  objects({ operation, part, data }) {
    const inexact = inexactField(data);
    const fault = inexact
      ? `${inexact} is too large to be exact, and must be text`
      : faultInData(operation[part], data);
    return fault && ['schema_violation', `The ${part} does not meet the contract's schema: ${fault}. Correct it.`];
  },
};

export const hasSharingRule: Check<Agreement> = {
  says: 'there is a sharing rule for the operation',
  rule: ({ partner, operation }) => partner.sharingAt(operation.name),
  objects: ({ partner, operation }) =>
    !partner.sharing.has(operation.name) && [
      'no_sharing_rule',
      'No sharing rule lets anything out for the operation. An operator can add one.',
    ],
};
