import { expect, test } from 'vitest';
import { MAX_RECORD_BYTES, writeRecord } from './record.ts';

const base = { time: '2026-03-14T10:00:00.000Z', type: 'request.sent' };

test('a long list is cut, and the record says how long it was', () => {
  const shared = Array.from({ length: 9000 }, (_, n) => `field.${n}`);
  const record = JSON.parse(writeRecord(7, { ...base, partner: 'carrier', fields: { shared, withheld: ['price'] } }));
  expect(record).toMatchObject({ index: 7, partner: 'carrier', fields: { withheld: ['price'] } });
  expect(record.fields.shared).toEqual(shared.slice(0, 512));
  expect(record.shortened).toEqual({ 'fields.shared': 9000 });
});

test('a record that is oversized in every field still fits, in plain ASCII', () => {
  const long = '\u009b'.repeat(300);
  const list = Array(40).fill(long);
  const text = writeRecord(0, {
    ...base,
    ...Object.fromEntries(['partner', 'operation', 'purpose', 'loop_id', 'call_id', 'tool'].map((key) => [key, long])),
    actor: { class: 'agent', id: long, org: long, via: long, chain: list.map((id) => ({ class: id, id })) },
    fields: { shared: list, withheld: list, pseudonymised: list, rounded: list, redacted: list },
    details: Object.fromEntries(Array.from({ length: 90 }, (_, n) => [`${n}${long.slice(0, 60)}`, long])),
  });
  expect(text.length).toBeLessThanOrEqual(MAX_RECORD_BYTES);
  expect(text).toMatch(/^[ -~]+$/);
  expect(JSON.parse(text).shortened).toMatchObject({ details: 90, 'actor.chain': 40, partner: 300 });
});
