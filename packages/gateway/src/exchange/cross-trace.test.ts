import { passingTracesOn } from '@parley/runtime';
import { expect, test } from 'vitest';
import { dataIn, writeContent } from '../envelope/content.ts';
import { traceForPartner, traceOfEntry } from './cross-trace.ts';

const [ours, theirs] = ['a', 'b'].map((digit) => `00-${digit.repeat(32)}-${digit.repeat(16)}-01`);
const context = {
  tracedPartners: ['globex'],
  bus: { tracer: passingTracesOn() },
  ledger: { sent: { find: async () => ({ traceparent: ours }) } },
};
const entry = (more = {}, traceparent = theirs) => ({
  ...{ kind: 'request', partner: 'globex', text: writeContent({ n: 1 }, undefined, traceparent).text },
  ...more,
});

test('only a named partner is told a trace, and only a recorded one', () => {
  const told = (id, traceparent) => traceForPartner(context, { id, groups: [{}] }, traceparent);
  expect(told('globex', ours)).toBe(ours);
  expect([told('initech', ours), told('globex', ours.replace(/01$/, '00'))]).toEqual([undefined, undefined]);
  expect(dataIn(entry().text)).toEqual({ n: 1 });
});

test("only a named partner's admitted request brings a trace in, and a reply never does", async () => {
  expect(await traceOfEntry(context, entry())).toBe(theirs);
  for (const more of [{ partner: 'initech' }, { refused: 'no' }, { kind: 'checkpoint' }])
    expect(await traceOfEntry(context, entry(more))).toBeUndefined();
  expect(await traceOfEntry(context, entry({ kind: 'response', in_reply_to: 'r' }))).toBe(ours);
});

test.each([`${theirs}\r\nName: value`, `${theirs}\n`, theirs.toUpperCase(), theirs.replaceAll('b', '0'), 7, {}])(
  'the traceparent %j is passed over',
  async (traceparent) => expect(await traceOfEntry(context, entry({}, traceparent))).toBeUndefined(),
);
