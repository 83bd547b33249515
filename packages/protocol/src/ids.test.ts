import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeId, deriveId, encodeId } from './ids.ts';

const anyId = fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.stringMatching(/^[=2E.a]{1,8}$/));

test('an encoded id is one safe token, and decodes to itself', async () => {
  await fc.assert(
    fc.property(anyId, (id) => {
      expect(encodeId(id)).toMatch(/^[A-Za-z0-9_=-]+$/);
      expect(decodeId(encodeId(id))).toBe(id);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('the encoding and derived ids never change, because stored keys depend on them', () => {
  expect(['Plain_id-7', 'a.b', 'é *', '='].map(encodeId)).toEqual(['Plain_id-7', 'a=2Eb', '=C3=A9=20=2A', '=3D']);
  expect(deriveId('a', 'b')).toBe('0473ef2d-c0d3-824a-ab65-9d3580c1134e');
  expect(deriveId('a', 'b')).not.toBe(deriveId('ab'));
});
