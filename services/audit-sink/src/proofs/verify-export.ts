import type { PublicKey } from '@parley/identity';
import { leafHash, Tree } from '../log/merkle.ts';
import { RECORD_FORMAT } from '../records/record.ts';
import { NotVerified } from './read-lines.ts';
import type { Checkpoints } from './read-trust.ts';
import { checkHead, type Head, SEAL } from './signed-head.ts';

const RECORD_START = /^\{"format":(\d+),"index":(\d+),/;
const LEAF_END = /^,"leaf":"([\da-f]{64})"\}$/;
const LEAF_END_LENGTH = ',"leaf":""}'.length + 64;
const SEAL_LINE = /^\{"seal":"([^"]*)"\}$/;

/** Checks an export line by line, and returns what its seal says. */
export async function verifyExport(
  path: string,
  file: AsyncIterable<string[]>,
  keys: PublicKey[],
  { roots, unchecked }: Pick<Checkpoints, 'roots' | 'unchecked'> = { roots: new Map(), unchecked: [] },
): Promise<Head> {
  const tree = new Tree();
  let number = 0;
  let anchored = 0;
  const rootsAt = new Map(unchecked.map(({ size }) => [size, '']));
  let seal: Head | undefined;
  const fault = (what: string, line = number) => new NotVerified(path, line, what);

  function takeRecord(line: string): void {
    const [, format, index] = RECORD_START.exec(line) ?? [];
    const [, claimed] = LEAF_END.exec(line.slice(-LEAF_END_LENGTH)) ?? [];
    if (!claimed || !index) throw fault('is neither a whole record nor a seal, so it was changed, cut off or added');
    const leaf = leafHash(`${line.slice(0, -LEAF_END_LENGTH)}}`);
    if (leaf !== claimed) throw fault('was changed: it does not match its hash');
    if (Number(format) > RECORD_FORMAT) throw fault('is from a later release of Parley. Upgrade, and verify it again');
    if (Number(index) !== tree.size) {
      throw fault(`holds record ${index} in place of record ${tree.size}, so a line was removed, moved or repeated`);
    }
    tree.add(leaf);
    if (rootsAt.has(tree.size)) rootsAt.set(tree.size, tree.root);
    const signed = roots.get(tree.size);
    if (signed?.some((root) => root !== tree.root)) throw fault(`does not match its checkpoint: ${suspects()}`);
    if (signed) anchored = tree.size;
  }

  async function takeSeal(jws: string): Promise<Head> {
    const head = await checkHead(jws, SEAL, keys);
    if (typeof head === 'string') throw fault(`is a seal that ${head}`);
    if (head.size !== tree.size) throw fault(`is the seal of ${head.size} records, but ${tree.size} come before it`);
    if (head.root !== tree.root) throw fault(`is a seal that does not match the records: ${suspects()}`);
    for (const size of roots.keys()) {
      if (size <= tree.size) continue;
      const cause = 'Either the log was cut short, or the export is older than the checkpoint';
      throw fault(`seals ${tree.size} records, but a checkpoint has ${size}. ${cause}`);
    }
    const disowned = unchecked.find(({ did, size, root }) => did === head.did && rootsAt.get(size) !== root);
    if (!disowned) return head;
    const remedy = 'Its key is not among those given, as if revoked: verify with the keys of that time';
    throw fault(`seals a log that does not extend the checkpoint of ${disowned.size} records. ${remedy}`);
  }

  const suspects = () => `at least one of lines ${Math.min(anchored + 1, tree.size)} to ${tree.size} was rewritten`;

  for await (const lines of file) {
    for (const line of lines) {
      number++;
      // Editors and shells add empty lines at the end, and those say nothing.
      if (seal && line) throw fault('comes after the seal');
      if (seal) continue;
      const [, jws] = SEAL_LINE.exec(line) ?? [];
      if (jws === undefined) takeRecord(line);
      else seal = await takeSeal(jws);
    }
  }
  if (seal) return seal;
  throw fault(`is missing: the file ${number ? 'ends without a seal, so it was cut off' : 'is empty'}`, number + 1);
}
