import { expect, test } from 'vitest';
import { readQuery } from '../index.ts';

test.each([
  [' c-1 ', { id: 'c-1' }],
  [42, { id: '42' }],
  [
    { 'Last Name': 'Okafor', DOB: '25/12/1990', zip: 4810, city: null },
    { family_name: 'Okafor', birth_date: '1990-12-25', postcode: '4810' },
  ],
  [{ identifiers: { CRM: 7 }, 'identifier.card': 'x' }, { identifiers: { crm: '7', card: 'x' } }],
  [{ surname: 'Okafor', user: 'ana', customer_id: '7', colour: 'red' }, { family_name: 'Okafor' }],
])('reads %j', (value, query) => {
  expect(readQuery(value)).toEqual(query);
});

test.each<[unknown, string]>([
  [undefined, 'names nobody'],
  [' ', 'names nobody'],
  [['c-1'], 'names nobody'],
  [{ user: 'ana' }, 'names nobody'],
  [{ city: 'Eastwick', identifiers: {} }, 'names nobody'],
  [2 ** 60, 'lost digits'],
  ['x'.repeat(257), 'longer than 256'],
  [{ surname: ['Okafor'] }, 'must be text'],
  [{ surname: 'Okafor', last_name: 'Ng' }, 'both give family_name'],
  [{ surname: 'Okafor', dob: '03/04/1990' }, 'YYYY-MM-DD'],
  [{ identifiers: { crm: '1', CRM: '2' } }, 'two identifiers'],
  [{ identifiers: Object.fromEntries(Array.from({ length: 33 }, (_, at) => [`s${at}`, at])) }, 'more than 32'],
])('refuses what names no one person (%#)', (value, message) => {
  expect(() => readQuery(value)).toThrow(
    expect.objectContaining({ code: 'invalid_message', message: expect.stringContaining(message) }),
  );
});
