import { existsSync } from 'node:fs';
import { appendFile, mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { CHECKPOINT, type Head, peekHead, signedTexts } from '../proofs/signed-head.ts';
import { diverged } from './broken-log.ts';

/** Replicas that share the file may append out of order, but never by this much. */
const TAIL_BYTES = 16 * 1024;

export type Checkpoint = Head & { jws: string };

/** The file is the operator's own, so signatures are not checked: one by a key since revoked still anchors the log. */
export async function newestCheckpoint(path: string): Promise<Checkpoint | undefined> {
  const tail = await tailOf(path);
  const [newest] = signedTexts(tail)
    .flatMap((jws) => {
      const head = peekHead(jws, CHECKPOINT);
      return head ? [{ ...head, jws }] : [];
    })
    .sort((a, b) => b.size - a.size);
  if (!newest && tail.trim()) throw diverged(`cannot be checked, because ${path} ends in no checkpoint`);
  return newest;
}

export async function appendCheckpoint(path: string, { size, root, created_at, jws }: Checkpoint): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const isTorn = /[^\n]$/.test(await tailOf(path));
  const line = JSON.stringify({ format: 1, size, root, created_at, checkpoint: jws });
  await appendFile(path, `${isTorn ? '\n' : ''}${line}\n`, { mode: 0o600, flush: true });
}

async function tailOf(path: string): Promise<string> {
  if (!existsSync(path)) return '';
  const file = await open(path);
  try {
    const position = Math.max(0, (await file.stat()).size - TAIL_BYTES);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(TAIL_BYTES), 0, TAIL_BYTES, position);
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}
