import { createHash } from 'node:crypto';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { gatherPath, leafHash, rootFromPath, Tree } from './merkle.ts';

// Certificate Transparency's reference leaves, with the root of each prefix and the path of leaf 5.
const LEAVES = ['', '00', '10', '2021', '3031', '40414243', '5051525354555657', '606162636465666768696a6b6c6d6e6f'];
const ROOTS = [
  'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855',
  '6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d',
  'fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125',
  'aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77',
  'd37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7',
  '4e3bbb1f7b478dcfe71fb631631519a3bca12c9aefca1612bfce4c13a86264d4',
  '76e67dadbcdf1e10e1b74ddc608abd2f98dfb16fbce75277b5232a127f2087ef',
  'ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c',
  '5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328',
];
const PATH_OF_5 = [
  'bc1a0643b12e4d2d7c77918f44e0f4f79a838b6cf9ec5b5c283e1f4d88599e6b',
  'ca854ea128ed050b41b35ffc1b87b8eb2bde461e9e3b5596ece6b9d5975a0ae0',
  'd37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7',
];

function build(records, index) {
  const [tree, siblings] = [new Tree(), gatherPath(index, records.length)];
  for (const leaf of records.map(leafHash)) {
    siblings.add(tree.size, leaf);
    tree.add(leaf);
  }
  return { root: tree.root, path: siblings.path() };
}

/** The definition, word for word. */
function naiveRoot(records) {
  const sha = (...parts) => createHash('sha256').update(Buffer.concat(parts)).digest();
  if (records.length === 1) return sha(Buffer.of(0), Buffer.from(records[0]));
  const k = 2 ** Math.floor(Math.log2(records.length - 1));
  return sha(Buffer.of(1), naiveRoot(records.slice(0, k)), naiveRoot(records.slice(k)));
}

test('roots and a path match the published vectors', () => {
  const records = LEAVES.map((hex) => Buffer.from(hex, 'hex').toString());
  expect(ROOTS.map((_, size) => build(records.slice(0, size), 0).root)).toEqual(ROOTS);
  expect(build(records, 5).path).toEqual(PATH_OF_5);
});

test('any tree has the root of the definition, and a path proves its own leaf in its own place only', async () => {
  const trees = fc.array(fc.string({ unit: 'grapheme' }), { minLength: 1, maxLength: 70, size: 'max' });
  const property = fc.asyncProperty(trees, fc.nat(), fc.nat(80), async (texts, pick, other) => {
    const records = texts.map((text, at) => at + text);
    const [size, index] = [records.length, pick % records.length];
    const [{ root, path }, leaf] = [build(records, index), leafHash(records[index])];
    expect(root).toBe(naiveRoot(records).toString('hex'));
    expect(rootFromPath(leaf, index, size, path)).toBe(root);
    expect(rootFromPath(leafHash('other'), index, size, path)).not.toBe(root);
    expect(rootFromPath(leaf, index, size, [...path, root])).toBeUndefined();
    if (other !== index) expect(rootFromPath(leaf, other, size, path)).not.toBe(root);
  });
  await fc.assert(property, { seed: 9162, numRuns: 100 });
});
