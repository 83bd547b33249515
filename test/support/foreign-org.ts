import { generateKeyPairSync, hash, randomUUID } from 'node:crypto';
import { base58 } from '@scure/base';
import canonicalize from 'canonicalize';
import { CompactEncrypt, CompactSign, compactDecrypt, compactVerify, decodeProtectedHeader } from 'jose';

export const digestOf = (text) => hash('sha256', text, 'base64url');
export const claimsOf = (jws) => JSON.parse(Buffer.from(jws.split('.')[1], 'base64url'));
const now = () => Math.floor(Date.now() / 1000);

export function newKey(use) {
  const jwk = { format: 'jwk' };
  const encodings = { publicKeyEncoding: jwk, privateKeyEncoding: jwk };
  const { publicKey, privateKey } = generateKeyPairSync(use === 'enc' ? 'x25519' : 'ed25519', encodings);
  return { public: { ...publicKey, use, kid: randomUUID() }, private: privateKey };
}

const signed = (payload, typ, key, kid = key.public.kid) =>
  new CompactSign(Buffer.from(JSON.stringify(payload)))
    .setProtectedHeader({ alg: 'EdDSA', typ, kid })
    .sign(key.private);

/** A partner written from docs/envelope.md, with none of Parley's code. */
export function foreignOrg(id) {
  const identity = newKey('sig');
  const did = `did:key:z${base58.encode(Buffer.concat([Buffer.from([0xed, 1]), Buffer.from(identity.public.x, 'base64url')]))}`;
  const org = {
    id,
    did,
    sig: newKey('sig'),
    enc: newKey('enc'),
    keys: () => [org.sig.public, org.enc.public],
    card: (version, keys = org.keys()) => signed({ did, version, keys }, 'parley-card+jws', identity, did),
    signContract: (digest) => signed({ digest }, 'parley-contract+jws', identity, did),

    /** `to` has the recipient's `did` and public `keys`. `claims` replace the usual ones. */
    async envelope(
      to,
      data,
      claims = {},
      { key = org.sig, kid = key.public.kid, text = JSON.stringify({ salt: randomUUID(), data }) } = {},
    ) {
      const { jti = randomUUID(), iss = did } = claims;
      const { use, ...theirs } = to.keys.findLast((each) => each.use === 'enc');
      const header = { alg: 'ECDH-ES', enc: 'A256GCM', kid: theirs.kid, iss, jti };
      const content = await new CompactEncrypt(Buffer.from(text)).setProtectedHeader(header).encrypt(theirs);
      const usual = { v: 1, jti, iss, aud: to.did, iat: now(), exp: now() + 600, digest: digestOf(text), content };
      return signed({ ...usual, ...claims }, 'parley-envelope+jws', key, kid);
    },

    /** Throws unless one of the keys on the frame's card signed it. */
    async open(jws, card) {
      const { kty, crv, x } = claimsOf(card).keys.find(({ kid }) => kid === decodeProtectedHeader(jws).kid);
      await compactVerify(jws, { kty, crv, x });
      const claims = claimsOf(jws);
      if (!claims.content) return { ...claims, jws };
      const text = Buffer.from((await compactDecrypt(claims.content, org.enc.private)).plaintext).toString();
      if (digestOf(text) !== claims.digest) throw new Error('the digest is wrong');
      return { ...claims, jws, kid: decodeProtectedHeader(jws).kid, data: JSON.parse(text).data };
    },
  };
  return org;
}

/** `parties` each have an `id`, a `did` and `signContract`. Returns the file's content, and how an envelope names it. */
export async function signedContract(parties, terms) {
  const content = {
    id: 'freight',
    version: '1.0.0',
    parties: Object.fromEntries(parties.map(({ id, did }) => [id, did])),
    effective: '2020-01-01',
    expires: '2099-01-01',
    purposes: ['shipping'],
    sla: { max_latency: '5m' },
    retention: '30d',
    ...terms,
  };
  const digest = digestOf(canonicalize(content));
  const signatures = Object.fromEntries(
    await Promise.all(parties.map(async (each) => [each.id, await each.signContract(digest)])),
  );
  return { file: { ...content, signatures }, ref: { id: content.id, version: content.version, digest } };
}
