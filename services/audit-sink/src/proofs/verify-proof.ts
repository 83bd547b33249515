import type { PublicKey } from '@parley/identity';
import { Count, tryParse } from '@parley/protocol';
import { z } from 'zod';
import { leafHash, rootFromPath } from '../log/merkle.ts';
import { contentHash } from '../records/content.ts';
import type { AuditRecord } from '../records/record.ts';
import { Proof } from './prove.ts';
import { NotVerified } from './read-lines.ts';
import { CHECKPOINT, checkHead, type Head } from './signed-head.ts';

const MAX_PROOF_LENGTH = 4 * 2 ** 20;

const Placed = z.object({ index: Count });

export interface Proven extends Head {
  record: AuditRecord;
  /** The record's content, if the proof showed it. */
  content?: unknown;
}

export async function verifyProof(path: string, file: AsyncIterable<string[]>, keys: PublicKey[]): Promise<Proven> {
  const fault = (what: string) => new NotVerified(path, 1, what);
  // The record is one string in it, so a proof holds however it is indented.
  let text = '';
  for await (const lines of file) {
    text += lines.join('');
    if (text.length > MAX_PROOF_LENGTH) throw fault('is too long to be a proof');
  }

  const { data: proof } = Proof.safeParse(tryParse(text));
  const { data: placed } = Placed.safeParse(tryParse(proof?.record ?? ''));
  if (!proof || !placed) throw fault('is not a whole proof');
  const head = await checkHead(proof.checkpoint, CHECKPOINT, keys);
  if (typeof head === 'string') throw fault(`holds a checkpoint that ${head}`);
  if (rootFromPath(leafHash(proof.record), placed.index, head.size, proof.path) !== head.root) {
    throw fault('was changed: its record and path do not lead to the signed root');
  }

  const record = JSON.parse(proof.record) as AuditRecord;
  const { salt = '', text: content } = proof.content ?? {};
  if (content === undefined) return { ...head, record };
  if (contentHash(salt, content) !== record.content?.hash) throw fault("holds content that is not the record's");
  return { ...head, record, content: tryParse(content) };
}
