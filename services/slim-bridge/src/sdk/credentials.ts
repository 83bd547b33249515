import type { Identity, Tls } from '../process-messages.ts';
import { slim } from './bindings.ts';

const AUDIENCE = ['parley'];
/** The SDK makes every token last an hour, whatever it is told. */
const HOUR_MS = 3600_000;

/** How the app proves who it is to other members, and how it checks them. */
export function identityFor(name: string, identity: Identity) {
  // The id goes into a token, where a colon or a space would break it.
  const id = name.replace(/[\s:]/g, '_');
  if ('secret' in identity) {
    const shared = { id, data: identity.secret };
    return [
      new slim.IdentityProviderConfig.SharedSecret(shared),
      new slim.IdentityVerifierConfig.SharedSecret(shared),
    ] as const;
  }
  const keyOf = (format: 'Pem' | 'Jwks', value: string) => ({
    key: {
      algorithm: slim.JwtAlgorithm.EdDsa,
      format: slim.JwtKeyFormat[format],
      key: new slim.JwtKeyData.Data({ value }),
    },
  });
  const claims = { audience: AUDIENCE, duration: HOUR_MS };
  const signing = {
    ...claims,
    key: new slim.JwtKeyType.Encoding(keyOf('Pem', identity.privateKey)),
    issuer: id,
    subject: id,
  };
  const checking = { ...claims, key: new slim.JwtKeyType.Decoding(keyOf('Jwks', identity.jwks)) };
  return [
    new slim.IdentityProviderConfig.Jwt({ config: signing }),
    new slim.IdentityVerifierConfig.Jwt({ config: checking }),
  ] as const;
}

export function clientConfig(address: string, tls: Tls | undefined, tokenFile: string | undefined) {
  const config = /^(https|wss):/.test(address)
    ? slim.newSecureClientConfig(address)
    : slim.newInsecureClientConfig(address);
  const { ca, cert, key } = tls ?? {};
  if (ca)
    config.tls = { ...config.tls, caSource: new slim.CaSource.Pem({ data: ca }), includeSystemCaCertsPool: false };
  if (cert && key) config.tls = { ...config.tls, source: new slim.TlsSource.Pem({ cert, key }) };
  if (tokenFile)
    config.auth = new slim.ClientAuthenticationConfig.StaticJwt({ config: { tokenFile, duration: HOUR_MS } });
  return config;
}

export function serverConfig(address: string, { ca, cert, key }: Tls = {}) {
  if (!cert || !key) return slim.newInsecureServerConfig(address);
  const config = slim.newSecureServerConfig(address, new slim.TlsSource.Pem({ cert, key }));
  if (ca)
    config.tls = { ...config.tls, clientCa: new slim.CaSource.Pem({ data: ca }), includeSystemCaCertsPool: false };
  return config;
}
