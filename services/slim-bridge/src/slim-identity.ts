import { createPrivateKey } from 'node:crypto';
import type { Partner } from '@parley/gateway';
import { isLive, type OrgKeys } from '@parley/identity';
import { type MeshConfig, readSecret, setting } from '@parley/runtime';
import type { Identity } from './process-messages.ts';
import { mistakeIn, type SlimSettings } from './settings.ts';

const MIN_SECRET_LENGTH = 32;

/** The bridge's name on SLIM. */
export function slimNameOf(config: SlimSettings, mesh: MeshConfig): string {
  const name = config.name ?? setting.slimName.safeParse(`${mesh.org.id}/parley/bridge`).data;
  if (name) return name;
  throw mistakeIn(mesh, 'name', 'is needed, because org.id holds a /. Set it to a name like acme/parley/bridge');
}

/** The secret that all members share, or nothing where each organisation has a key of its own. */
export function sharedSecretOf(config: SlimSettings, mesh: MeshConfig): string | undefined {
  if (config.identity_provider === 'jwt') return undefined;
  const secret = readSecret(mesh, 'slim_bridge.shared_secret', config.shared_secret_env, config.shared_secret_file);
  if (!secret) {
    const remedy = 'Name the variable that holds the secret you share with partners, or set identity_provider to jwt';
    throw mistakeIn(mesh, 'shared_secret_env', `is missing. ${remedy}`);
  }
  if (secret.length >= MIN_SECRET_LENGTH) return secret;
  const key = config.shared_secret_env ? 'shared_secret_env' : 'shared_secret_file';
  throw mistakeIn(
    mesh,
    key,
    `names a secret of under ${MIN_SECRET_LENGTH} characters. Make one with: openssl rand -hex 32`,
  );
}

/** Only the holder of this organisation's SLIM key, or of a partner's, can invite or be invited. */
export function jwtIdentity({ slim }: OrgKeys, partners: Partner[]): Identity {
  const theirs = partners.flatMap(({ revoked, keys }) =>
    revoked ? [] : keys.filter((key) => key.use === 'slim' && isLive(key)),
  );
  // The SDK's tokens name their subject as `kid`, so keys with ids of their own would never be tried.
  const keys = [slim, ...theirs].map(({ kty, crv, x }) => ({ kty, crv, x, alg: 'EdDSA', use: 'sig' }));
  const { kty, crv, x, d } = slim;
  const privateKey = createPrivateKey({ format: 'jwk', key: { kty, crv, x, d } }).export({
    format: 'pem',
    type: 'pkcs8',
  });
  return { privateKey: String(privateKey), jwks: JSON.stringify({ keys }) };
}
