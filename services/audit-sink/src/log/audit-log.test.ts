import { expect, test } from 'vitest';
import { AuditLog } from './audit-log.ts';

/** The texts of a log's blocks, each given as its records. */
async function written(...blocks) {
  const texts = [];
  const log = new AuditLog({ appendAfter: async (_, text) => texts.push(text) }, undefined);
  for (const records of blocks) await log.append(records, {}, []);
  return { texts, head: { size: log.tree.size, root: log.tree.root } };
}

async function read(texts, signed) {
  const entries = texts.flatMap((text, at) => (text ? [{ seq: at + 1, text }] : []));
  const log = new AuditLog({ read: () => entries }, signed);
  await log.readTo({ created: '', seq: texts.length });
  return log.tree.size;
}

test('a log must extend its checkpoint, wherever its blocks begin', async () => {
  const { head } = await written(['a', 'b', 'c']);
  const textsOf = async (...blocks) => (await written(...blocks)).texts;
  const texts = await textsOf(['a'], [], ['b', 'c', 'd']);
  expect(await read(texts, head)).toBe(4);
  await expect(read(await textsOf(['a', 'x', 'c', 'd']), head)).rejects.toThrow('was rewritten');
  await expect(read(texts.slice(0, 2), head)).rejects.toThrow('was cut short');
  await expect(read(texts.with(1, undefined), head)).rejects.toThrow('block 2 is missing');
  await expect(read(texts.with(1, 'noise'), head)).rejects.toThrow('block 2 cannot be read');
  await expect(read(texts.with(1, '{"format":2}'), head)).rejects.toThrow('later release');
});
