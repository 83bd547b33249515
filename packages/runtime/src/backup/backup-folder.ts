import { createHash, hash } from 'node:crypto';
import { closeSync, createReadStream, existsSync, fsyncSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asText, isObject, ParleyError, tryParse } from '@parley/protocol';
import { z } from 'zod';
import { replaceFile } from '../config/secrets.ts';
import { Described } from './snapshot-api.ts';

const FORMAT = 1;
const MANIFEST = 'manifest.json';

/** One file of a backup. Its name cannot lead out of the folder. */
const Part = z.object({ file: z.string().regex(/^\w[\w.-]*$/), bytes: z.int(), sha256: z.string() });
export type Part = z.infer<typeof Part>;

const SavedStream = Part.extend({ ...Described.shape, consumers: z.array(z.string()) });
export type SavedStream = z.infer<typeof SavedStream>;

const Manifest = z.object({
  created_at: z.iso.datetime(),
  parley_version: z.string(),
  nats_version: z.string(),
  org: z.string(),
  /** Absent if the backup was made where the keys are not. */
  did: z.string().optional(),
  streams: z.array(SavedStream),
  /** What is not in NATS. */
  files: z.array(Part),
});
export type Manifest = z.infer<typeof Manifest>;

/** Writes a file that only this user can read, from the chunks that `fill` gives, and flushes it. */
export async function writePart<T extends object>(
  dir: string,
  file: string,
  fill: (write: (chunk: Uint8Array) => void) => Promise<T>,
): Promise<Part & T> {
  const descriptor = openSync(join(dir, file), 'w', 0o600);
  const digest = createHash('sha256');
  let bytes = 0;
  try {
    const facts = await fill((chunk) => {
      writeFileSync(descriptor, chunk);
      digest.update(chunk);
      bytes += chunk.length;
    });
    fsyncSync(descriptor);
    return { file, bytes, sha256: digest.digest('hex'), ...facts };
  } finally {
    closeSync(descriptor);
  }
}

const checksumOf = (contents: unknown) => hash('sha256', JSON.stringify(contents ?? null));

/** It is written last, so a folder that has it is whole. */
export function writeManifest(dir: string, contents: Manifest): void {
  const text = JSON.stringify({ format: FORMAT, sha256: checksumOf(contents), contents }, null, 2);
  replaceFile(join(dir, MANIFEST), `${text}\n`);
  const folder = openSync(dir, 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}

/** Reads a backup's manifest, and checks every byte of the backup against it. */
export async function checkBackup(dir: string, onPart: (part: Part) => void): Promise<Manifest> {
  const damaged = (fault: string) =>
    new ParleyError('invalid_input', `The backup in ${dir} cannot be used: ${fault}. Copy it again, or use another.`);
  if (!existsSync(dir))
    throw new ParleyError('invalid_config', `There is no ${dir}. Name a folder that parley backup wrote.`);
  if (!existsSync(join(dir, MANIFEST))) throw damaged(`it has no ${MANIFEST}, so it was cut off, or is no backup`);

  const written = tryParse(readFileSync(join(dir, MANIFEST), 'utf8'));
  if (isObject(written) && Number(asText(written.format)) > FORMAT) {
    const problem = `The backup in ${dir} has format ${written.format}, which is from a later release`;
    throw new ParleyError('unsupported_version', `${problem}. Upgrade Parley.`);
  }
  const isWhole = isObject(written) && written.format === FORMAT && written.sha256 === checksumOf(written.contents);
  const manifest = isWhole && Manifest.safeParse(written.contents).data;
  if (!manifest) throw damaged(`${MANIFEST} is damaged`);

  for (const part of [...manifest.streams, ...manifest.files]) {
    if (!existsSync(join(dir, part.file))) throw damaged(`${part.file} is missing`);
    onPart(part);
    const digest = createHash('sha256');
    for await (const chunk of createReadStream(join(dir, part.file))) digest.update(chunk);
    if (digest.digest('hex') !== part.sha256) throw damaged(`${part.file} is cut off or damaged`);
  }
  return manifest;
}
