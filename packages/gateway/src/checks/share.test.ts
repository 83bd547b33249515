import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { SharingFile } from '../policy/sharing-file.ts';
import { fieldNames, forbiddenField } from './fields.ts';
import { share } from './share.ts';

const sharing = (data, rules) => share(data, SharingFile.parse({ op: rules }).get('op'), (value) => `p(${value})`);

test.each([
  ['nothing by default', { a: 1, b: { c: 2 } }, {}, {}],
  ['a nested field, and not its neighbours', { a: { b: 1, c: 2 }, b: 3 }, { 'a.b': 'share' }, { a: { b: 1 } }],
  ['all that is inside a shared field', { a: { b: [{ c: 1 }] } }, { a: 'Share' }, { a: { b: [{ c: 1 }] } }],
  ['in lists, at any depth', { a: [[{ b: 1, c: 2 }], 'loose'] }, { 'a[].b': 'share' }, { a: [[{ b: 1 }]] }],
  ['no text where a rule expects fields', { a: 'secret' }, { 'a.b': 'share' }, {}],
  ['no key that only spells a path', { 'a.b': 1 }, { 'a.b': 'share' }, {}],
  [
    'by the strictest rule',
    { a: { SSN: 1, b: 2 } },
    { a: 'share', '*.ssn': 'redact' },
    { a: { SSN: '[REDACTED]', b: 2 } },
  ],
  [
    'no key or length for the sake of a rule that finds nothing',
    { a: { kim: { c: 1 } }, b: [{ c: 1 }] },
    { 'a.*.c': 'withhold', '*.id': 'share' },
    {},
  ],
  ['an empty list that a rule names', { a: [], b: [] }, { 'a.c': 'share', '*.c': 'share' }, { a: [] }],
  [
    'by the coarser of two steps',
    { p: { pay: 123456.7 } },
    { 'p.*': 'round', 'p.pay': { round: 10000 } },
    { p: { pay: 120000 } },
  ],
  [
    'no flattened key that a rule holds back',
    { 'a.ssn': 1, 'a.ssn.full': 2, 'a.b': 3 },
    { '*': 'share', 'a.ssn': 'redact' },
    { 'a.b': 3 },
  ],
  ['nothing inside what is withheld', { a: { b: 1 } }, { a: 'withhold', 'a.b': 'share' }, {}],
  ['one pseudonym for a number and its text', { a: [7, '7', null] }, { a: 'pseudonym' }, { a: ['p(7)', 'p(7)', null] }],
  [
    'rounded',
    { a: 412.6, b: 0.349, c: -2.6 },
    { a: { round: 10 }, b: { round: 0.1 }, c: 'round' },
    { a: 410, b: 0.3, c: -3 },
  ],
])('shares %s', (_, data, rules, expected) => {
  expect(sharing(data, rules).data).toEqual(expected);
});

test('a key named __proto__ is only a key', () => {
  const { data } = sharing(JSON.parse('{"__proto__": {"a": 1}, "constructor": 2}'), { '*.a': 'share' });
  expect(JSON.stringify(data)).toBe('{"__proto__":{"a":1}}');
});

test.each([
  [{ a: '12' }, 'round'],
  [{ a: { b: 1 } }, 'round'],
  [{ a: [{ b: 1 }] }, 'pseudonym'],
])('%j is refused rather than sent untreated under %s', (data, treatment) => {
  expect(() => sharing(data, { a: treatment })).toThrow(expect.objectContaining({ code: 'sharing_failed' }));
});

test('a forbidden name or path is found at any depth, however it is spelled', () => {
  const data = { orders: [{ Customer: { 'unit-cost': 1 } }], 'bank.iban': 2, ssn_checked: true };
  const found = ['unit_cost', 'customer.unit_cost', 'bank.iban', 'orders.unit_cost', 'ssn'].map((name) =>
    forbiddenField(data, [name]),
  );
  expect(found).toEqual([
    'orders[].Customer.unit-cost',
    'orders[].Customer.unit-cost',
    'bank.iban',
    undefined,
    undefined,
  ]);
});

test('a flattened key is forbidden by any part of its path, and a long one is read once', () => {
  expect(forbiddenField({ 'ssn.full': 1 }, ['ssn'])).toBe('ssn.full');
  expect(forbiddenField({ ['a.'.repeat(100_000)]: Array(9000).fill({}) }, ['ssn'])).toBeUndefined();
});

test('a rule holds however its key is composed, and keys that are data are kept out of the names', () => {
  const data = { a: { 'pr\u00E9nom': 1, line_2: 2, 'kim@example.com': { tel: 3 }, 'C-7731': 4 } };
  expect(sharing(data, { a: 'share', 'a.pre\u0301nom\u200B': 'withhold' }).fields).toEqual({
    withheld: ['a.pr\u00E9nom'],
    shared: ['a.line_2', 'a.*.tel', 'a.*'],
  });
});

test('a value leaves as it is exactly when a rule shares it and none restricts it, and every name is recorded', async () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constant(0),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value')),
    ),
  }));
  const path = fc
    .array(fc.constantFrom('a', 'b', 'c', '*'), { minLength: 1, maxLength: 3 })
    .map((keys) => keys.join('.'));
  const rules = fc.dictionary(path, fc.constantFrom('share', 'share', 'redact', 'withhold'), { maxKeys: 4 });

  const property = fc.property(fc.dictionary(key, value), rules, (shape, given) => {
    const paths = [];
    const label = (each, keys) => {
      if (Array.isArray(each)) return each.map((item) => label(item, keys));
      if (each)
        return Object.fromEntries(Object.entries(each).map(([name, child]) => [name, label(child, [...keys, name])]));
      return `<${paths.push(keys) - 1}>`;
    };
    const { data, fields } = sharing(label(shape, []), given);
    for (const [index, keys] of paths.entries()) {
      const covers = (written) =>
        written.split('.').every((step, depth) => keys[depth] && [keys[depth], '*'].includes(step));
      const treatments = new Set(
        Object.keys(given)
          .filter(covers)
          .map((written) => given[written]),
      );
      expect(JSON.stringify(data).includes(`<${index}>`)).toBe(treatments.size === 1 && treatments.has('share'));
    }
    expect(fieldNames(data).sort()).toEqual((fields.shared ?? []).sort());
  });
  await fc.assert(property, { seed: 4, numRuns: 500 });
});
