import { createECDH, createPrivateKey, createPublicKey, type KeyObject, sign as signBytes, verify } from 'node:crypto';
import type { Partner } from '@parley/gateway';
import { isLive, isSignedBy, keyObjectOf, type OrgKeys, peek, sign } from '@parley/identity';
import { isObject } from '@parley/protocol';
import type { Json } from '../directory-api.ts';

export const SIGNATURE = 'agntcy.dir.sign.v1.Signature';
const PUBLIC_KEY = 'agntcy.dir.sign.v1.PublicKey';

/** Partners have pinned the organisation's Ed25519 keys, so a JWS by one of those goes beside the Directory's own kind. */
const VOUCHER = { annotation: 'parley.jws', type: 'parley-record+jws' };

interface Referrer {
  annotations?: Record<string, string>;
  data: Json;
}

const recordKeys = new WeakMap<OrgKeys, { key: KeyObject; pem: string }>();

/** The Directory's tools expect ECDSA on P-256. */
function recordKeyOf(keys: OrgKeys): { key: KeyObject; pem: string } {
  const known = recordKeys.get(keys);
  if (known) return known;
  const d = keys.seedFor(`directory ${keys.signing.kid}`);
  const curve = createECDH('prime256v1');
  curve.setPrivateKey(d);
  const [x, y] = [1, 33].map((start) => curve.getPublicKey().toString('base64url', start, start + 32));
  const key = createPrivateKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y, d: d.toString('base64url') } });
  const made = { key, pem: String(createPublicKey(key).export({ format: 'pem', type: 'spki' })) };
  recordKeys.set(keys, made);
  return made;
}

/** What is attached to a record to sign it, in order. The signed bytes are its CID. */
export async function referrersFor(
  cid: string,
  keys: OrgKeys,
  signedAt: string,
): Promise<(Referrer & { type: string })[]> {
  const { key, pem } = recordKeyOf(keys);
  const signature = signBytes('sha256', Buffer.from(cid), key).toString('base64');
  const annotations = { [VOUCHER.annotation]: await sign({ iss: keys.did, cid }, VOUCHER.type, keys.signing) };
  return [
    { type: PUBLIC_KEY, data: { key: pem } },
    { type: SIGNATURE, annotations, data: { signature, signedAt, algorithm: 'ECDSA-P-256' } },
  ];
}

/** Anyone can attach a key to a record, so only the keys in partners' files count. */
export async function signerOf(cid: string, signature: Referrer, partners: Partner[]): Promise<string | undefined> {
  return ((await voucherOf(cid, signature, partners)) ?? partners.find((each) => isBy(each, cid, signature)))?.id;
}

async function voucherOf(
  cid: string,
  { annotations = {} }: Referrer,
  partners: Partner[],
): Promise<Partner | undefined> {
  const jws = annotations[VOUCHER.annotation] ?? '';
  const { header, payload } = tryPeek(jws) ?? {};
  if (!isObject(header) || !isObject(payload) || payload.cid !== cid) return undefined;
  const partner = partners.find(({ did }) => did === payload.iss);
  const key = partner?.keys.find((each) => each.kid === header.kid && each.use === 'sig' && isLive(each));
  return key && (await isSignedBy(jws, VOUCHER.type, keyObjectOf(key))) ? partner : undefined;
}

function tryPeek(jws: string) {
  try {
    return peek(jws);
  } catch {
    return undefined;
  }
}

function isBy({ directory_keys }: Partner, cid: string, { data }: Referrer): boolean {
  const signature = Buffer.from(typeof data.signature === 'string' ? data.signature : '', 'base64');
  return directory_keys.some((key) =>
    verify(key.asymmetricKeyType === 'ed25519' ? null : 'sha256', Buffer.from(cid), key, signature),
  );
}
