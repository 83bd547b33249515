import { generateKeyPairSync } from 'node:crypto';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  addCommitments,
  addOpenings,
  commit,
  issueAttributes,
  openingOf,
  presentAttributes,
  proveRange,
  verifyAttributes,
  verifyRange,
} from './index.ts';

const figures = fc.integer({ min: 1, max: 2 ** 40 - 2 });

test('a true claim is proven, and its proof fails when it is altered, replayed or held to a false claim', () => {
  const property = fc.property(figures, fc.nat(1000), fc.nat(), (figure, slack, spot) => {
    const claim = { at_least: Math.max(0, figure - slack), context: 'this request' };
    const proof = proveRange(openingOf(figure), claim);
    const altered = Buffer.from(proof.proof, 'base64url');
    altered[spot % altered.length] ^= 1 << (spot % 8);
    expect([
      verifyRange(proof, claim),
      verifyRange({ ...proof, proof: altered.toString('base64url') }, claim),
      verifyRange(proof, { ...claim, context: 'another request' }),
      verifyRange(proof, { ...claim, at_least: figure + 1 }),
      verifyRange({ ...proof, commitment: commit(openingOf(figure)) }, claim),
    ]).toEqual([true, false, false, false, false]);
    expect(() => proveRange(openingOf(figure), { ...claim, at_least: figure + 1 })).toThrow('outside the range');
  });
  fc.assert(property, { seed: 7, numRuns: 4 });
});

test('both bounds hold to the unit, and a proof cannot be moved along with its commitment', () => {
  const claim = { at_least: 0, at_most: 0, context: '' };
  const proof = proveRange(openingOf(0), claim);
  expect(verifyRange(proof, claim)).toBe(true);
  expect(() => proveRange(openingOf(1), claim)).toThrow('outside the range');

  // The bits add up to this commitment and these bounds too. Only the challenges tell the two apart.
  const five = commit({ figure: 5, blinding: Buffer.alloc(32).toString('base64url') });
  expect(
    verifyRange(
      { ...proof, commitment: addCommitments([proof.commitment, five]) },
      { ...claim, at_least: 5, at_most: 5 },
    ),
  ).toBe(false);
});

test('one seed gives one figure the same opening, and another figure another blinding', () => {
  const [first, again, other] = [7351, 7351, 7000].map((figure) => openingOf(figure, Buffer.alloc(32)).blinding);
  expect([first === again, first === other]).toEqual([true, false]);
});

test('commitments add up as their figures do', () => {
  const property = fc.property(fc.array(fc.nat(), { minLength: 1, maxLength: 4 }), (all) => {
    const openings = all.map((figure) => openingOf(figure));
    const sum = addOpenings(openings);
    expect([commit(sum), sum.figure]).toEqual([addCommitments(openings.map(commit)), all.reduce((a, b) => a + b)]);
  });
  fc.assert(property, { seed: 7, numRuns: 10 });
});

function keysOf(kid) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  return {
    did: kid,
    signing: { kid, key: privateKey },
    jwk: { ...publicKey.export({ format: 'jwk' }), kid, use: 'sig' },
  };
}

test('a holder shows some attributes, to one audience, and nobody else can', async () => {
  const [issuer, holder, thief] = [keysOf('issuer'), keysOf('holder'), keysOf('holder')];
  const credential = await issueAttributes({ certified: true, revenue: 'eleven million' }, issuer, holder.jwk, 60_000);
  const challenge = { audience: 'acme', nonce: 'n-1' };
  const shown = await presentAttributes(credential, ['certified'], holder.signing, challenge);
  expect((await verifyAttributes(shown, [issuer.jwk], challenge)).attributes).toEqual({ certified: true });
  expect(
    shown
      .split(/[.~]/)
      .map((part) => Buffer.from(part, 'base64url').toString())
      .join(),
  ).not.toMatch(/revenue|eleven/);

  const [jws, disclosure, binding] = shown.split('~');
  const changed = Buffer.from(Buffer.from(disclosure, 'base64url').toString().replace('true', '1234')).toString(
    'base64url',
  );
  const expired = await issueAttributes({ certified: true }, issuer, holder.jwk, -60_000);
  for (const [presentation, keys = [issuer.jwk], asked = challenge] of [
    [credential],
    [[jws, changed, binding].join('~')],
    [await presentAttributes(credential, ['certified'], thief.signing, challenge)],
    [await presentAttributes(expired, ['certified'], holder.signing, challenge)],
    [shown, [{ ...thief.jwk, kid: 'issuer' }]],
    [shown, undefined, { ...challenge, nonce: 'n-2' }],
    [shown, undefined, { ...challenge, audience: 'globex' }],
  ]) {
    await expect(verifyAttributes(presentation, keys, asked)).rejects.toMatchObject({ code: 'invalid_proof' });
  }
});
