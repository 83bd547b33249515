import { isObject } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';

/** From the most that a field can give away to the least. */
export const TREATMENTS = ['share', 'round', 'pseudonym', 'redact', 'withhold'] as const;

export interface SharingRule {
  written: string;
  /** The keys that lead to the field. `*` stands for any one. A list is no step of a path. */
  path: string[];
  treatment: (typeof TREATMENTS)[number];
  /** What `round` rounds to a multiple of. */
  step: number;
}

const Step = setting.section({ round: setting.numeric(z.number().positive()) });
const HOW = `must be one of ${TREATMENTS.join(', ')}, or like { round: 10 }. Name a nested field like customer.id`;

const Treatment = z
  .unknown()
  .meta({ anyOf: [{ enum: TREATMENTS }, { type: 'object', required: ['round'] }] })
  .transform((value, context) => {
    const step = isObject(value) && Step.safeParse(value).data?.round;
    const treatment = step ? 'round' : setting.choice(...TREATMENTS).safeParse(value).data;
    if (treatment) return { treatment, step: step || 1 };
    context.addIssue({ code: 'custom', message: HOW });
    return z.NEVER;
  });

/** Keys are compared without letter case, `_`, `-` or what cannot be seen, so that `SSN` cannot slip past `ssn`. */
export const foldKey = (key: string) => setting.fold(key.normalize('NFKC').replace(/\p{Cf}/gu, ''));

export const pathOf = (written: string) => foldKey(written).replaceAll('[]', '').split('.');

/** Several names, or another notation, would read as one name that no field has, and so hold nothing back. */
export const isPath = (written: string) =>
  pathOf(written).every((key) => key === '*' || (key !== '$' && /^[^[\]*,;/"'`\p{Pi}\p{Pf}]+$/u.test(key)));

const Rules = z.record(z.string(), Treatment).transform((fields, context) =>
  Object.entries(fields).map(([written, treatment]): SharingRule => {
    if (!isPath(written)) {
      context.addIssue({ code: 'custom', path: [written], message: 'must be a path like items[].weight or prices.*' });
    }
    return { written, path: pathOf(written), ...treatment };
  }),
);

/** For each operation, what this organisation's side of it may hold: the request or the response. */
export const SharingFile = setting.named(Rules);
