// Signed attributes that their holder can show one by one: SD-JWT with key binding, RFC 9901.
import { hash, randomBytes, sign, verify } from 'node:crypto';
import { isLive, keyObjectOf, PublicKey, peek, SIGNATURE_ALGORITHM, type SigningKey } from '@parley/identity';
import { isObject, ParleyError, reasonOf } from '@parley/protocol';
import { SDJwtInstance } from '@sd-jwt/core';

type Attributes = Record<string, unknown>;

const TYPE = 'parley-attributes+sd-jwt';
const OWN_CLAIMS = ['iss', 'iat', 'exp', 'nbf', 'aud', 'cnf', '_sd', '_sd_alg', '...', '__proto__'];
const PRESENTATION_SECONDS = 24 * 3600;

const signerWith =
  ({ key }: SigningKey) =>
  (data: string) =>
    sign(null, Buffer.from(data), key).toString('base64url');
const isSignedWith = (key: PublicKey, data: string, signature: string) =>
  verify(null, Buffer.from(data), keyObjectOf(key), Buffer.from(signature, 'base64url'));
const now = () => Math.floor(Date.now() / 1000);

const instance = (config: ConstructorParameters<typeof SDJwtInstance>[0]) =>
  new SDJwtInstance<Attributes>({
    hasher: (data) => hash('sha256', typeof data === 'string' ? data : Buffer.from(data), 'buffer'),
    hashAlg: 'sha-256',
    saltGenerator: () => randomBytes(16).toString('base64url'),
    signAlg: SIGNATURE_ALGORITHM,
    kbSignAlg: SIGNATURE_ALGORITHM,
    ...config,
  });

/** Who a presentation is for, and the word that they chose to make it fresh. */
interface Challenge {
  audience: string;
  nonce: string;
}

export function issueAttributes(
  attributes: Attributes,
  issuer: { did: string; signing: SigningKey },
  holder: PublicKey,
  lifetimeMs: number,
): Promise<string> {
  const taken = OWN_CLAIMS.find((name) => Object.hasOwn(attributes, name));
  if (taken) throw new ParleyError('invalid_config', `An attribute cannot be called ${taken}. Rename it.`);
  const claims = { iss: issuer.did, iat: now(), exp: now() + Math.ceil(lifetimeMs / 1000), cnf: { jwk: holder } };
  const frame = { _sd: Object.keys(attributes) };
  return instance({ signer: signerWith(issuer.signing) }).issue({ ...attributes, ...claims }, frame as never, {
    header: { typ: TYPE, kid: issuer.signing.kid },
  });
}

export async function presentAttributes(
  credential: string,
  shown: string[],
  holder: SigningKey,
  { audience, nonce }: Challenge,
): Promise<string> {
  const sdJwt = instance({ kbSigner: signerWith(holder) });
  const claims = await sdJwt.getClaims(credential).catch(() => undefined);
  if (!isObject(claims))
    throw new ParleyError('invalid_config', 'That is not a credential. Use what parley attributes issue printed.');
  if (holderIn(claims)?.kid !== holder.kid)
    throw new ParleyError(
      'key_mismatch',
      'The credential is for another key than your signing key. Ask for a new one.',
    );
  const names = Object.keys(attributesIn(claims));
  const kb = { payload: { iat: now(), aud: audience, nonce } };
  const missing = shown.find((name) => !names.includes(name));
  if (missing)
    throw new ParleyError('invalid_config', `The credential has no ${missing}. It has: ${names.join(', ')}.`);
  return sdJwt.present(credential, Object.fromEntries(shown.map((name) => [name, true])), { kb });
}

/** The attributes that were shown. It throws unless one of `issuerKeys` signed them, and their holder the challenge. */
export async function verifyAttributes(presentation: string, issuerKeys: PublicKey[], { audience, nonce }: Challenge) {
  try {
    const { header } = peek(presentation);
    const isOurs = isObject(header) && header.typ === TYPE && header.alg === SIGNATURE_ALGORITHM;
    const key = issuerKeys.find((each) => isOurs && each.kid === header.kid && each.use === 'sig' && isLive(each));
    if (!key || !nonce) throw new Error(key ? 'there is no nonce' : "none of the issuer's keys signed it");
    const { payload } = await instance({
      verifier: (data, signature) => isSignedWith(key, data, signature),
      kbVerifier: (data, signature, claims) => isSignedWith(PublicKey.parse(holderIn(claims)), data, signature),
    }).verify(presentation, {
      keyBindingNonce: nonce,
      expectedKeyBindingAudience: audience,
      keyBindingMaxAgeSeconds: PRESENTATION_SECONDS,
    });
    const claims = payload as Attributes;
    return {
      attributes: attributesIn(claims),
      holder_key: holderIn(claims),
      expires_at: new Date(1000 * Number(claims.exp)),
    };
  } catch (error) {
    throw new ParleyError('invalid_proof', `The presentation does not hold (${reasonOf(error)}). Ask for a new one.`);
  }
}

const holderIn = ({ cnf }: Attributes) => PublicKey.safeParse(isObject(cnf) && cnf.jwk).data;
const attributesIn = (claims: Attributes) =>
  Object.fromEntries(Object.entries(claims).filter(([name]) => !OWN_CLAIMS.includes(name)));
