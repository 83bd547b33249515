import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fingerprintOf, keyOfDid, readCard } from '@parley/identity';
import { afterAll, expect, test, vi } from 'vitest';
import { readContract, signs } from '../policy/contract-signatures.ts';
import { authenticate } from './authenticate.ts';
import { readClaims, readContent } from './open.ts';

const vectors = JSON.parse(readFileSync(new URL('../../../../docs/envelope-vectors.json', import.meta.url), 'utf8'));
const { sender, recipient, contract, request } = vectors;
vi.setSystemTime(vectors.now * 1000);
afterAll(() => vi.useRealTimers());

async function open(jws) {
  const { keys } = await readCard(sender.card);
  const policy = { partners: new Map(), byDid: new Map([[sender.did, { groups: [{ id: 'trade' }] }]]) };
  const authentic = await authenticate(jws, policy, () => keys);
  const claims = readClaims(
    authentic,
    { group: 'trade', bytes: jws.length, maxBytes: 2 ** 20, memory: 864e5 },
    recipient.did,
  );
  return readContent(claims, { decryptionKey: () => createPrivateKey({ format: 'jwk', key: recipient.keys[1] }) });
}

test('the request of the published vectors opens', async () => {
  expect(await open(request.envelope)).toEqual({ text: request.content, data: { order: 'A-1042' } });
});

test.each(vectors.refused)('$code: $why', async ({ code, envelope }) => {
  await expect(open(envelope)).rejects.toMatchObject({ code });
});

test("the contract has its digest, and each party's signature holds for that party alone", async () => {
  const { digest } = readContract('shipping.json', JSON.stringify(contract.file));
  const { acme, globex } = contract.file.signatures;
  const held = [
    signs(acme, sender.did, digest),
    signs(globex, recipient.did, digest),
    signs(acme, recipient.did, digest),
  ];
  expect([digest, await Promise.all(held)]).toEqual([contract.digest, [true, true, false]]);
});

test("a did:key spells its key as the method's specification has it", () => {
  // The specification's vector for the Ed25519 seed of 32 zero bytes.
  const did = 'did:key:z6MkiTBz1ymuepAQ4HEHYSF1H8quG5GLVVQR3djdX3mDooWp';
  expect(keyOfDid(did).export({ format: 'jwk' }).x).toBe('O2onvM62pC1io6jQKm8Nc2UyFXcd4kOmOsBIoYtZ2ik');
  expect(fingerprintOf(did)).toMatch(/^([0-9A-F]{4} ){7}[0-9A-F]{4}$/);
});
