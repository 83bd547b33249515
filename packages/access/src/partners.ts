import { hash, randomBytes, randomUUID, type X509Certificate } from 'node:crypto';
import { Directory, isInGoodStanding, type Partner } from '@parley/gateway';
import { isLive, keyObjectOf, type OrgKeys, openKeys, SIGNATURE_ALGORITHM, sign } from '@parley/identity';
import { buckets, deriveId, type Principal, type Proof } from '@parley/protocol';
import type { Bus, MeshConfig } from '@parley/runtime';
import { jwtVerify } from 'jose';
import { z } from 'zod';
import { principalFor, proofOf, requireShortLived } from './proofs.ts';
import { Refused, refuseFor } from './refused.ts';
import { certificateProof, fingerprintOf } from './workloads.ts';

export const ASSERTION_TYPE = 'parley-assertion+jwt';
export const API_KEY_PREFIX = 'parley_';
const ASSERTION_MS = 300_000;

/** A key has 256 random bits, so a plain hash of it cannot be searched. */
export function newApiKey(): { key: string; sha256: string } {
  const key = API_KEY_PREFIX + randomBytes(32).toString('base64url');
  return { key, sha256: hash('sha256', key) };
}

/** This organisation's proof for one request to a partner. */
export function assertionFor(aud: string, { did, signing }: OrgKeys): Promise<string> {
  const iat = Math.floor(Date.now() / 1000);
  // Half of what a partner allows, which leaves room for clocks that differ.
  const exp = iat + ASSERTION_MS / 1000 / 2;
  return sign({ iss: did, aud, iat, exp, jti: randomUUID() }, ASSERTION_TYPE, signing);
}

/** Checks partners' proofs against the policy in force. It is not read until the first one comes. */
export function partnerProofs(bus: Bus, mesh: MeshConfig) {
  const used = bus.store(buckets.usedAssertions, z.object({}));
  let directory: Directory | undefined;
  let ownDid: Promise<string> | undefined;

  function policy(): Directory {
    directory ??= new Directory(bus);
    return directory;
  }
  const partners = async () => [...(await policy().current()).partners.values()];

  function principalOf(partner: Partner | undefined, proof: Proof): Principal {
    if (!partner) throw new Refused('unknown_subject');
    if (!isInGoodStanding(partner)) throw new Refused('revoked');
    return principalFor('partner', partner.id, partner.id, proof);
  }

  return {
    async byAssertion(token: string, issuer: string | undefined): Promise<Principal> {
      const partner = (await policy().current()).byDid.get(issuer ?? '');
      if (!partner) throw new Refused('wrong_issuer');
      const keyFor = ({ kid }: { kid?: string }) => {
        const keys = policy().keysOf(partner);
        const key = keys.find((each) => each.kid === kid && each.use === 'sig');
        if (key && isLive(key)) return keyObjectOf(key);
        throw new Refused(key ? 'revoked' : 'bad_signature');
      };
      ownDid ??= openKeys(mesh).then((keys) => keys().did);
      const { payload } = await jwtVerify(token, keyFor, {
        algorithms: [SIGNATURE_ALGORITHM],
        typ: ASSERTION_TYPE,
        audience: await ownDid,
        requiredClaims: ['exp', 'iat', 'jti'],
      }).catch(refuseFor);
      requireShortLived(payload, ASSERTION_MS);
      const principal = principalOf(partner, proofOf('assertion', token, payload));
      const { changed } = await used.apply(deriveId(partner.did, payload.jti), (seen) => ({
        state: seen ? undefined : {},
        publish: [],
      }));
      if (changed) return principal;
      throw new Refused('replayed');
    },

    async byApiKey(key: string): Promise<Principal> {
      const sha256 = hash('sha256', key);
      const partner = (await partners()).find(({ api_keys }) => api_keys.some((each) => each.sha256 === sha256));
      const { expires = 0 } = partner?.api_keys.find((each) => each.sha256 === sha256) ?? {};
      if (partner && expires <= Date.now()) throw new Refused('expired');
      return principalOf(partner, {
        by: 'api_key',
        tokens: [sha256],
        expires_at: new Date(expires).toISOString(),
      });
    },

    /** A partner's certificate is pinned, so no authority need vouch for it. */
    async byCertificate(certificate: X509Certificate): Promise<Principal | undefined> {
      const partner = (await partners()).find(({ certificates }) => certificates.includes(fingerprintOf(certificate)));
      return partner && principalOf(partner, certificateProof(certificate));
    },
  };
}
