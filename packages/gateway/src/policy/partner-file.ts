import { createPublicKey, hash } from 'node:crypto';
import { didOf, PublicKey } from '@parley/identity';
import { DAY_MS, Did, Id, isObject, JsonObject } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';
import { moment } from './moment.ts';
import { isPath } from './sharing-file.ts';

const { choice, classification, count, defaulted, duration, explicit, flag, list, named, section, slimName, text } =
  setting;

export const TRUST_LEVELS = ['untrusted', 'basic', 'verified', 'privileged'] as const;
const trust = choice(...TRUST_LEVELS);

/** Where the data names the person that it is about. With it, nothing goes without that person's consent. */
const subject = explicit(
  text
    .refine((path) => isPath(path) && !/[*[]/.test(path), 'must be the path of one field, like customer.id')
    .transform((path) => path.split('.'))
    .optional(),
);

/** An operation that the partner may ask for, and who serves it here. */
const Served = section({
  agent: text.optional(),
  tool: text.optional(),
  subject,
  min_trust: explicit(trust.default('basic')),
}).refine(({ agent, tool }) => !agent !== !tool, 'needs either an agent or a tool to serve it');

/** How one of the partner's operations is called. */
const Called = section({
  subject,
  /** Unset, it is the first that the contract lists. */
  purpose: text.optional(),
  /** Unset, it is the newest in force. */
  major_version: count.optional(),
  /** Stands in for the response when the partner fails. */
  fallback: JsonObject.optional(),
});

const Sha256 = text
  .transform((written) => written.replaceAll(':', '').toLowerCase())
  .refine((digits) => /^[0-9a-f]{64}$/.test(digits), 'must be a SHA-256 hash, of 64 hex digits');

const Spki = text.transform((written, context) => {
  try {
    const key = Buffer.from(written.replace(/-----(BEGIN|END) PUBLIC KEY-----/g, ''), 'base64');
    return createPublicKey({ key, format: 'der', type: 'spki' });
  } catch {
    context.addIssue({ code: 'custom', message: 'must be a public key in PEM, from BEGIN PUBLIC KEY to its end' });
    return z.NEVER;
  }
});

/** What stands for a keyless partner wherever a DID is needed. Nobody has its private key. */
export const keylessDid = (partner: string) => didOf(hash('sha256', `keyless ${partner}`, 'base64url'));

const Group = z.preprocess(
  (value) => (isObject(value) ? value : { id: value }),
  section({ id: text.pipe(Id), name: slimName.optional(), moderator: flag.default(false) }),
);

export const PartnerFile = section({
  name: text.optional(),
  did: text.pipe(Did).optional(),
  /** It has no card and signs nothing, like most A2A agents. A contract with it binds this organisation alone. */
  keyless: flag.default(false),
  trust: trust.default('untrusted'),
  revoked: explicit(flag.default(false)),
  classification_ceiling: classification.default('public'),
  /** The highest that is accepted from it. Unset, it is `classification_ceiling`. */
  inbound_ceiling: explicit(classification.optional()),
  rate_limit_per_minute: count.default(60),
  /** How long an open breaker refuses calls before it lets one try. */
  breaker_reset: duration.prefault('30s'),
  /** What becomes of its data here when it says that a consent was withdrawn. Unset, it is erased. */
  on_withdrawal: explicit(choice('erase', 'keep').optional()),
  operations: defaulted(named(Served)),
  calls: defaulted(named(Called)),
  slim_name: slimName.optional(),
  /** Calls go out through the first. With none, they go over A2A. */
  groups: list(Group).default([]),
  /** A card of a higher version, signed by the DID's key, replaces `keys`. */
  keys_version: setting.numeric(z.int().nonnegative()).default(0),
  keys: list(PublicKey).default([]),
  /** What it signs directory records with, if it does not run Parley. */
  directory_keys: list(Spki).default([]),
  /** Its other proofs for the HTTP API: hashes of API keys, and fingerprints of client certificates. */
  api_keys: list(section({ sha256: Sha256, expires: moment(DAY_MS) })).default([]),
  certificates: list(Sha256).default([]),
  revoked_keys: list(text.pipe(PublicKey.shape.kid)).default([]),
}).superRefine(({ did, keyless, keys, groups, slim_name }, context) => {
  const refuse = setting.refuser(context);
  const accept = 'Run parley partner accept on its card';
  if (keyless && (did || keys.length || groups.length))
    refuse(['keyless'], 'cannot go with did, keys or groups. Remove one side');
  if (!keyless && !did) refuse(['did'], `is missing. ${accept}, or set keyless for an A2A agent that has none`);
  else if (!keyless && !['sig', 'enc'].every((use) => keys.some((key) => key.use === use))) {
    refuse(['keys'], `must hold a key with the use sig, and one with enc. ${accept}`);
  }
  for (const [index, { id, name, moderator }] of groups.entries()) {
    if (moderator && !slim_name) refuse(['groups', index], 'needs slim_name, to know whom to invite. Set it');
    if (!name && id.includes('/')) refuse(['groups', index], 'has a / in its id, so it needs a name of its own');
  }
});
export type PartnerFile = z.infer<typeof PartnerFile>;
