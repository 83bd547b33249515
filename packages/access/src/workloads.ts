import type { X509Certificate } from 'node:crypto';
import { isObject, ParleyError, type Principal, tryParse } from '@parley/protocol';
import { configError, type MeshConfig, readNamedFile, type WorkloadIssuer } from '@parley/runtime';
import { createLocalJWKSet, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { PUBLIC_KEY_ALGORITHMS, remoteKeys } from './issuer-keys.ts';
import { principalFor, proofOf, requireShortLived } from './proofs.ts';
import { Refused, refuseFor } from './refused.ts';

/** For each trusted issuer, by its `iss`, what checks its tokens. */
export function workloadIssuers(mesh: MeshConfig): [string, (token: string) => Promise<Principal>][] {
  return [...mesh.identity.workload_issuers].map(([name, settings]) => {
    const { issuer, audience, max_lifetime } = settings;
    const keys = keysOf(mesh, name, settings);
    const checks = { algorithms: PUBLIC_KEY_ALGORITHMS, issuer, audience, requiredClaims: ['exp', 'iat', 'sub'] };

    async function check(token: string): Promise<Principal> {
      const { payload } = await jwtVerify(token, keys, checks).catch(refuseFor);
      requireShortLived(payload, max_lifetime);
      const [id, workload] =
        [...mesh.identity.workloads].find(([, each]) => each.issuer === name && each.subject === payload.sub) ?? [];
      return principalFor('workload', id, mesh.org.id, { ...proofOf('jwt', token, payload), roles: workload?.roles });
    }
    return [issuer, check];
  });
}

function keysOf(mesh: MeshConfig, name: string, { jwks_url = '', jwks_file }: WorkloadIssuer): JWTVerifyGetKey {
  if (!jwks_file) return remoteKeys(() => jwks_url);
  const key = `identity.workload_issuers.${name}.jwks_file`;
  function read() {
    const jwks = tryParse(readNamedFile(mesh, key, jwks_file ?? ''));
    if (isObject(jwks) && Array.isArray(jwks.keys)) return createLocalJWKSet({ keys: jwks.keys });
    throw configError(mesh, key, 'must name a JWKS, which is JSON with a list of keys');
  }
  read();
  // Read each time, so that a key which is taken out of the file stops at once.
  return (header, token) => {
    try {
      return read()(header, token);
    } catch (cause) {
      // The cause names files of the server's, and the caller has proved nothing yet.
      throw new ParleyError('unavailable', `The issuer's keys cannot be read. An operator can check ${key}.`, {
        cause,
      });
    }
  };
}

/** `certificate` is one that `http.tls.client_ca_file` vouches for. */
export function workloadWith(certificate: X509Certificate, { identity, org }: MeshConfig): Principal {
  // Node quotes a name that holds a comma, so no name can pass for two.
  const names = (certificate.subjectAltName ?? '')
    .split(', ')
    .map((entry) => entry.match(/^(?:DNS|URI):([^"]+)$/)?.[1]);
  const [id, workload] =
    [...identity.workloads].find(([, each]) => each.certificate_name && names.includes(each.certificate_name)) ?? [];
  if (!workload) throw new Refused('unknown_subject');
  return principalFor('workload', id, org.id, { ...certificateProof(certificate), roles: workload.roles });
}

export const fingerprintOf = ({ fingerprint256 }: X509Certificate) => fingerprint256.replaceAll(':', '').toLowerCase();

export function certificateProof(certificate: X509Certificate) {
  const expires = Date.parse(certificate.validTo);
  if (expires <= Date.now()) throw new Refused('expired');
  return {
    by: 'certificate' as const,
    tokens: [fingerprintOf(certificate)],
    expires_at: new Date(expires).toISOString(),
  };
}
