// The Merkle tree of RFC 9162, section 2.1. Hashes are in lower-case hex.
import { hash } from 'node:crypto';

const pair = Buffer.alloc(65, 0x01);

/** Of the record's UTF-8 bytes. */
export const leafHash = (record: string) => hash('sha256', `\0${record}`);

function nodeHash(left: string, right: string): string {
  pair.write(left + right, 1, 'hex');
  return hash('sha256', pair);
}

/** A tree that can only grow, in memory that is logarithmic in its size. */
export class Tree {
  size = 0;
  /** The roots of its full subtrees, largest first. */
  frontier: string[] = [];

  add(leaf: string): void {
    let node = leaf;
    for (let size = this.size++; size % 2 === 1; size = (size - 1) / 2)
      node = nodeHash(this.frontier.pop() ?? '', node);
    this.frontier.push(node);
  }

  get root(): string {
    return this.size ? this.frontier.reduceRight((right, left) => nodeHash(left, right)) : hash('sha256', '');
  }

  copy(): Tree {
    return Object.assign(new Tree(), { size: this.size, frontier: [...this.frontier] });
  }
}

/** The subtrees whose roots prove a leaf, nearest first. Each spans the leaves from `start` up to but without `end`. */
function siblingsOf(index: number, size: number): { start: number; end: number }[] {
  const siblings = [];
  let start = 0;
  let end = size;
  while (end - start > 1) {
    let half = 1;
    while (half * 2 < end - start) half *= 2;
    const middle = start + half;
    siblings.unshift(index < middle ? { start: middle, end } : { start, end: middle });
    if (index < middle) end = middle;
    else start = middle;
  }
  return siblings;
}

/** Gathers one leaf's inclusion proof while all `size` leaves pass by in order. */
export function gatherPath(index: number, size: number) {
  const siblings = siblingsOf(index, size).map((span) => ({ ...span, tree: new Tree() }));
  return {
    add: (at: number, leaf: string) => siblings.find(({ start, end }) => start <= at && at < end)?.tree.add(leaf),
    path: () => siblings.map(({ tree }) => tree.root),
  };
}

/** The root that an inclusion proof leads to, or nothing if it does not fit a tree of that size. */
export function rootFromPath(leaf: string, index: number, size: number, path: string[]): string | undefined {
  const siblings = siblingsOf(index, size);
  if (index >= size || path.length !== siblings.length) return undefined;
  return path.reduce(
    (node, sibling, level) =>
      (siblings[level]?.start ?? 0) > index ? nodeHash(node, sibling) : nodeHash(sibling, node),
    leaf,
  );
}
