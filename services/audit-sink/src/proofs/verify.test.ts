import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openKeys, publicJwks } from '@parley/identity';
import { afterAll, expect, test } from 'vitest';
import { leafHash, Tree } from '../log/merkle.ts';
import { writeRecord } from '../records/record.ts';
import { exportLine, sealLine } from './export.ts';
import { CHECKPOINT, SEAL, signHead } from './signed-head.ts';
import { verifyFile } from './verify.ts';

const dir = mkdtempSync(join(tmpdir(), 'parley-test-'));
afterAll(() => rmSync(dir, { recursive: true }));

function save(name, text) {
  writeFileSync(join(dir, name), text);
  return join(dir, name);
}

const keysOf = async (name) => (await openKeys({ org: { id: name }, dataDir: join(dir, name) }))();
const [own, stranger] = [await keysOf('own'), await keysOf('stranger')];
const keys = save('keys.json', JSON.stringify(publicJwks(own)));

const recordOf = (index, partner = 'Müller') =>
  writeRecord(index, { time: '2026-03-14T10:00:00Z', type: 'a.b', partner });
const records = Array.from({ length: 5 }, (_, index) => recordOf(index));
const linesOf = (some) => some.map((record) => exportLine(record, leafHash(record)));

async function signed(some, typ, signer = own) {
  const tree = new Tree();
  for (const record of some) tree.add(leafHash(record));
  return (await signHead(tree, typ, signer)).jws;
}

const seal = sealLine(await signed(records, SEAL));
const lines = [...linesOf(records), seal];
const verify = (parts, checkpoint = undefined) =>
  verifyFile(save('export.jsonl', Buffer.isBuffer(parts) ? parts : parts.join('')), {
    keys,
    checkpoint: checkpoint && save('checkpoint.txt', checkpoint),
  });
const failsAt = (parts, line) => expect(verify(parts)).rejects.toMatchObject({ name: 'NotVerified', line });

test('an export verifies however it was saved, and so does an empty log', async () => {
  const text = lines.join('');
  const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  const utf16 = () => Buffer.from(windows, 'utf16le');
  for (const saved of [text, text.trimEnd(), `${text}\n`, windows, utf16(), utf16().swap16()]) {
    expect(await verify(Buffer.from(saved))).toMatchObject({ kind: 'export', size: 5, did: own.did });
  }
  expect(await verify([sealLine(await signed([], SEAL))])).toMatchObject({ size: 0 });
});

test.each(lines.map((_, at) => at + 1))('whatever is done to line %i is found there', async (line) => {
  const [at, text] = [line - 1, lines[line - 1]];
  await failsAt(lines.toSpliced(at, 1), line);
  await failsAt(lines.toSpliced(at, 0, text), line + 1);
  await failsAt(lines.toSpliced(at, 0, '\n'), line);
  await failsAt(lines.slice(0, at), line);
  await failsAt([...lines.slice(0, at), text.slice(0, 60)], line);
  await failsAt([...lines, text], lines.length + 1);
  if (at) await failsAt(lines.toSpliced(at - 1, 2, text, lines[at - 1]), line - 1);
});

test.each([2, 6])('no character of line %i can be changed', async (line) => {
  const text = lines[line - 1];
  for (let at = 0; at < text.length - 1; at++) {
    const next = String.fromCharCode(text.charCodeAt(at) + 1);
    await failsAt(lines.with(line - 1, text.slice(0, at) + next + text.slice(at + 1)), line);
  }
});

test('a forger who recomputes the hashes has no seal that fits', async () => {
  const [forged, fewer] = [records.with(3, recordOf(3, 'Other')), records.slice(0, 3)];
  await expect(verify([...linesOf(forged), seal])).rejects.toThrow('at least one of lines 1 to 5 was rewritten');
  await expect(verify([...linesOf(forged), seal], await signed(fewer, CHECKPOINT))).rejects.toThrow('lines 4 to 5');
  await failsAt([...linesOf([...records, recordOf(5)]), seal], 7);
  await failsAt([...linesOf(forged), sealLine(await signed(forged, SEAL, stranger))], 6);
  const impostor = { ...stranger, signing: { ...stranger.signing, kid: own.signing.kid } };
  await failsAt([...linesOf(forged), sealLine(await signed(forged, SEAL, impostor))], 6);
  await failsAt([...linesOf(fewer), sealLine(await signed(fewer, CHECKPOINT))], 4);
});

test("a checkpoint shows up the signer's own rewriting", async () => {
  const held = JSON.stringify({ checkpoint: await signed(records.slice(0, 4), CHECKPOINT) });
  const foreign = await signed(records, CHECKPOINT, stranger);
  const resealed = async (some) => [...linesOf(some), sealLine(await signed(some, SEAL))];
  expect(await verify(lines, `${held}\n${foreign}`)).toMatchObject({ checkpoints: 1, checkpoints_passed_over: 1 });
  await expect(verify(await resealed(records.with(1, recordOf(1))), held)).rejects.toThrow('line 4 does not match');
  await expect(verify(await resealed(records.slice(0, 3)), held)).rejects.toThrow('a checkpoint has 4');
  const revoked = await signed(records.slice(0, 2).toReversed(), CHECKPOINT, { ...stranger, did: own.did });
  await expect(verify(lines, `${held}\n${revoked}`)).rejects.toThrow('does not extend the checkpoint of 2 records');
  await expect(verify(lines, foreign)).rejects.toThrow('holds no checkpoint');
});

test('a line without an end is not read whole', async () => {
  await expect(verify([lines[0], 'x'.repeat(5 * 2 ** 20)])).rejects.toThrow('line 2 is longer than');
});
