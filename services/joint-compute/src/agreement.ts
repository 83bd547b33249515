import type { Partner } from '@parley/gateway';
import { isLive, isSignedBy, keyObjectOf, type OrgKeys, peek } from '@parley/identity';
import { isObject, ParleyError } from '@parley/protocol';
import type { ReadSigned, Terms } from './secure-sum/messages.ts';
import { digestOf } from './secure-sum/pair-keys.ts';
import type { Job } from './settings.ts';

export const SIGNATURE_TYPE = 'parley-joint+jws';

type Known = Pick<Partner, 'id' | 'did' | 'keys'>;

/** A job in terms that are the same everywhere: each organisation has its own names for the others, so they go by DID. */
export function agreementOn(job: Job, org: string, own: OrgKeys, partners: Known[]) {
  function find(name: string): Known {
    const known = name === org ? { id: org, did: own.did, keys: own.all } : partners.find(({ id }) => id === name);
    if (known) return known;
    throw new ParleyError(
      'unknown_partner',
      `The job names ${name}, which is revoked or has no file in the policy. Accept its card.`,
    );
  }
  const parties = job.parties.map(find).sort((a, b) => (a.did < b.did ? -1 : 1));
  const { name, kind, threshold, length, range, rounds } = job;
  const agreed = [
    name,
    kind,
    threshold,
    length,
    range,
    rounds,
    find(job.coordinator).did,
    parties.map(({ did }) => did),
  ];
  const terms: Terms = {
    digest: digestOf(JSON.stringify(agreed)),
    parties: parties.length,
    threshold,
    range,
    length: length + (kind === 'learning' ? 1 : 0),
  };

  const readSigned: ReadSigned = async (place, jws) => {
    const { header, payload } = tryPeek(jws) ?? {};
    const key = parties[place]?.keys.find(
      (each) => isObject(header) && each.kid === header.kid && each.use === 'sig' && isLive(each),
    );
    return key && (await isSignedBy(jws, SIGNATURE_TYPE, keyObjectOf(key))) ? payload : undefined;
  };
  return { terms, readSigned, names: parties.map(({ id }) => id) };
}

function tryPeek(jws: string): ReturnType<typeof peek> | undefined {
  try {
    return peek(jws);
  } catch {
    return undefined;
  }
}
