import type { z } from 'zod';
import { isPrivateWay } from './remote.ts';
import { defaulted, duration, explicit, list, named, refuser, section, text, url } from './settings.ts';

/** Keys that were fetched in the clear would prove nothing. */
const secureUrl = url(['https', 'http'], 'https://login.example.com').refine(
  isPrivateWay,
  'must be https, unless it is on this machine',
);

const Oidc = section({
  issuer: secureUrl,
  client_id: text,
  /** What `parley login` asks for. */
  scope: text.default('openid'),
  user_claim: text.default('sub'),
  groups_claim: text.default('groups'),
  /** For each role, the groups that hold it. */
  roles: defaulted(named(list(text))),
  /** Set, only someone who has logged in this lately, and in one of these ways, can decide an approval. */
  step_up: explicit(section({ max_age: duration.prefault('5m'), acr: list(text).default([]) }).optional()),
});
export type OidcSettings = z.infer<typeof Oidc>;

const WorkloadIssuer = section({
  /** As its tokens' `iss` has it. */
  issuer: text,
  audience: text,
  jwks_url: secureUrl.optional(),
  jwks_file: text.optional(),
  max_lifetime: duration.prefault('1h'),
}).refine(({ jwks_url, jwks_file }) => !jwks_url !== !jwks_file, 'needs either a jwks_url or a jwks_file');
export type WorkloadIssuer = z.infer<typeof WorkloadIssuer>;

const Workload = section({
  /** A name under `workload_issuers`, and the `sub` of its tokens. */
  issuer: text.optional(),
  subject: text.optional(),
  /** A DNS or URI name in its client certificate. */
  certificate_name: text.optional(),
  roles: list(text).default([]),
})
  .refine(({ issuer, subject }) => !issuer === !subject, 'needs issuer and subject together')
  .refine(({ subject, certificate_name }) => subject ?? certificate_name, 'needs a subject or a certificate_name');

export const IdentitySettings = section({
  oidc: explicit(Oidc.optional()),
  workload_issuers: defaulted(named(WorkloadIssuer)),
  workloads: defaulted(named(Workload)),
  /** The longest that a delegated token lasts. */
  max_delegation: duration.prefault('1h'),
}).transform((identity, context) => {
  const refuse = refuser(context);
  const seen = new Set([identity.oidc?.issuer]);
  for (const [name, { issuer }] of identity.workload_issuers) {
    if (seen.has(issuer)) refuse(['workload_issuers', name], 'repeats an issuer. Each class needs its own');
    seen.add(issuer);
  }
  for (const [name, { issuer }] of identity.workloads) {
    if (!issuer || identity.workload_issuers.has(issuer)) continue;
    refuse(['workloads', name, 'issuer'], `names ${issuer}. Add that under workload_issuers`);
  }
  return identity;
});
