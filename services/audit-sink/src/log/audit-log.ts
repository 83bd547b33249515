import type { Cursor, Ledger } from '@parley/runtime';
import type { Head } from '../proofs/signed-head.ts';
import type { Trail } from '../trail.ts';
import { type Cursors, readBlock, writeBlock } from './block.ts';
import { damaged, diverged } from './broken-log.ts';
import { newestCheckpoint } from './checkpoint-file.ts';
import { leafHash, Tree } from './merkle.ts';

interface Leaf {
  index: number;
  record: string;
  hash: string;
}

/** The log as far as it has been read. Every record is hashed on the way, so nothing that a block claims is trusted. */
export class AuditLog {
  tree = new Tree();
  cursors: Cursors = {};
  /** For each partner, the log's size after the block that holds its latest request or answer. */
  readonly partners = new Map<string, number>();

  readonly #blocks: Ledger;
  readonly #signed: Head | undefined;
  #seq = 0;
  #created?: string;

  /** The trail's log, not yet read, to be held against the newest checkpoint in the file. */
  static async of({ blocks, checkpointFile }: Trail): Promise<AuditLog> {
    return new AuditLog(blocks, await newestCheckpoint(checkpointFile));
  }

  /** The log must extend `signed`, the newest checkpoint. */
  constructor(blocks: Ledger, signed: Head | undefined) {
    this.#blocks = blocks;
    this.#signed = signed;
  }

  /** Whether a stream that ends there can still be the one that was read. */
  leadsTo({ created, seq }: Cursor): boolean {
    return created === this.#created && seq >= this.#seq;
  }

  /** Yields the records that have not been read yet, a block at a time. It throws `BrokenLog` at the first fault. */
  async *read(end: Cursor): AsyncGenerator<Leaf[]> {
    const signed = this.#signed;
    this.#created = end.created;
    for await (const { seq, text } of this.#blocks.read(this.#seq, end.seq)) {
      if (seq !== this.#seq + 1) break;
      const block = readBlock(text);
      if (!block) throw damaged(seq, 'cannot be read');
      const tree = this.tree.copy();
      let root: string | undefined;
      const leaves = block.records.map((record) => {
        const leaf = { index: tree.size, record, hash: leafHash(record) };
        tree.add(leaf.hash);
        if (tree.size === signed?.size) root = tree.root;
        return leaf;
      });
      if (tree.size !== block.size || tree.frontier.join() !== block.frontier.join()) {
        throw damaged(seq, 'does not match its hashes');
      }
      if (signed && root && root !== signed.root) {
        throw diverged(`was rewritten: its first ${signed.size} records are not those signed at ${signed.created_at}`);
      }
      this.#advance(tree, block);
      yield leaves;
    }
    if (this.#seq < end.seq) throw damaged(this.#seq + 1, 'is missing');
    if (signed && this.tree.size < signed.size) {
      throw diverged(
        `was cut short: it has ${this.tree.size} records, and ${signed.size} were signed at ${signed.created_at}`,
      );
    }
  }

  async readTo(end: Cursor): Promise<void> {
    for await (const _ of this.read(end));
  }

  /** Returns false, and adds nothing, if another writer has added a block first. */
  async append(records: string[], cursors: Cursors, partners: string[]): Promise<boolean> {
    const tree = this.tree.copy();
    for (const record of records) tree.add(leafHash(record));
    const header = { size: tree.size, frontier: tree.frontier, cursors, partners };
    if (!(await this.#blocks.appendAfter(this.#seq, writeBlock(header, records)))) return false;
    this.#advance(tree, header);
    return true;
  }

  #advance(tree: Tree, { cursors, partners }: { cursors: Cursors; partners: string[] }): void {
    this.#seq++;
    this.tree = tree;
    this.cursors = cursors;
    for (const partner of partners) this.partners.set(partner, tree.size);
  }
}
