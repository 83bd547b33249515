import { Figure } from '@parley/proofs';
import { DAY_MS, Did, isObject, JsonObject } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';
import { moment } from './moment.ts';
import { isPath } from './sharing-file.ts';

const { choice, classification, duration, explicit, flag, list, longDuration, named, numeric, section, text } = setting;

const word = text.refine((name) => /^[\w.:-]{1,64}$/.test(name), 'must be 1 to 64 letters, digits or ._:-');
const purposes = list(word).refine((given) => given.length > 0, 'must name a purpose');

const FieldPath = text.refine(
  (path) => isPath(path) && !/\s/.test(path),
  'must be one name or path, with _ for a space. List several like [unit_cost, customer.ssn]',
);

const Schema = JsonObject.refine(({ type = 'object' }) => type === 'object', 'must be the schema of an object');

/** A whole number, or the path of a field of the request. */
const Bound = z.union(
  [
    numeric(Figure),
    z
      .string()
      .regex(/^\$request(\.[\w-]+)+$/)
      .transform((path) => path.split('.').slice(1)),
  ],
  { error: 'must be a whole number from 0 to 10^12, or like $request.quantity' },
);

const Claim = section({
  in: explicit(choice('request', 'response').default('response')),
  at_least: explicit(Bound.optional()),
  at_most: explicit(Bound.optional()),
})
  .refine(({ at_least, at_most }) => (at_least ?? at_most) !== undefined, 'needs at_least, at_most or both')
  .refine(
    ({ at_least, at_most }) => !(typeof at_most === 'number' && typeof at_least === 'number' && at_least > at_most),
    'has at_least above at_most',
  );

const Operation = section({
  /** The party that serves it. */
  provider: text,
  description: text,
  request: Schema,
  response: Schema,
  /** These two default to the contract's. */
  purposes: explicit(purposes.optional()),
  max_latency: duration.optional(),
  /** The least that its requests and responses count as. */
  classification: explicit(classification.default('public')),
  countersign: explicit(flag.default(false)),
  /** Figures that stay with their sender, who proves that each is in its range. */
  claims: explicit(setting.defaulted(named(Claim).refine(({ size }) => size <= 4, 'must hold at most 4'))),
  /** Patterns for the tools that the provider's agent may use. */
  tools: list(text).default([]),
});

export const ContractFile = section({
  id: word,
  version: text.refine(
    (version) => /^(0|[1-9]\d{0,8})(\.(0|[1-9]\d{0,8})){2}$/.test(version),
    'must have three numbers, like 1.0.0',
  ),
  parties: z
    .unknown()
    .refine((parties) => !Array.isArray(parties), 'lists names only. Run parley contract sign, which fills in the DIDs')
    .pipe(named(text.pipe(Did)))
    .refine(
      (parties) => parties.size === 2 && new Set(parties.values()).size === 2,
      'must name two organisations, each with its DID',
    ),
  effective: moment(0),
  expires: moment(DAY_MS),
  purposes,
  sla: section({
    max_latency: duration,
    availability_percent: numeric(z.number().min(0).max(100)).optional(),
  }),
  /** Names, or the ends of paths, that no message may hold at any depth. */
  forbidden_fields: explicit(list(FieldPath).default([])),
  /** How long each party's audit log keeps the content. */
  retention: longDuration.refine((ms) => ms >= 1000 && ms <= 36_500 * DAY_MS, 'must be between 1s and 36500d'),
  operations: named(Operation),
  signatures: setting.defaulted(named(text)),
}).transform(({ operations, ...contract }, context) => {
  const refuse = setting.refuser(context);
  const parties = [...contract.parties.keys()];
  if (contract.expires <= contract.effective) refuse(['expires'], 'must be after effective');

  const whole = [...operations].map(([name, { provider, purposes, max_latency, ...operation }]) => {
    const at = ['operations', name];
    if (!/^[\w-]{1,38}$/.test(name)) refuse(at, 'needs a name of 1 to 38 letters, digits, _ or -');
    if (!parties.includes(provider)) refuse([...at, 'provider'], `must be ${parties.join(' or ')}`);
    for (const [field, claim] of operation.claims) {
      const { properties, required } = operation[claim.in];
      if ((isObject(properties) && field in properties) || [required].flat().includes(field))
        refuse([...at, 'claims', field], `is never sent. Take it out of the ${claim.in}'s schema`);
    }
    const stray = purposes?.find((purpose) => !contract.purposes.includes(purpose));
    if (stray) refuse([...at, 'purposes'], `names ${stray}. Add that to the contract's purposes`);
    return {
      ...operation,
      name,
      provider: contract.parties.get(provider) ?? '',
      purposes: purposes ?? contract.purposes,
      max_latency: max_latency ?? contract.sla.max_latency,
    };
  });
  return { ...contract, operations: new Map(whole.map((operation) => [operation.name, operation])) };
});
export type ContractFile = z.infer<typeof ContractFile>;

/** With the contract's defaults filled in, and `provider` a DID. */
export type Operation = NonNullable<ReturnType<ContractFile['operations']['get']>>;
