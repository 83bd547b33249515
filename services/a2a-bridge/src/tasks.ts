import { EventEmitter, once } from 'node:events';
import { A2A_GROUP, buckets, deriveId, type Outgoing, type Received, type Sent, Timestamp } from '@parley/protocol';
import { type Bus, type MeshConfig, retentionOf, type Store, type Watch } from '@parley/runtime';
import { z } from 'zod';

const State = z.enum(['WORKING', 'COMPLETED', 'FAILED', 'CANCELED', 'REJECTED']);
type State = z.infer<typeof State>;

/** How a partner's request stands. What was asked and answered is in the gateway's ledger. */
const Note = z.object({
  did: z.string(),
  id: z.string(),
  state: State,
  at: Timestamp,
  context_id: z.string().optional(),
  message_id: z.string().optional(),
});
type Note = z.infer<typeof Note>;

const keyOf = ({ did, id }: Pick<Note, 'did' | 'id'>) => deriveId('task', did, id);

/** The state that a refusal with this code leaves a task in. */
export function stateAfter(code: string | undefined): State {
  if (code === 'cancelled') return 'CANCELED';
  return code === 'operation_failed' ? 'FAILED' : 'REJECTED';
}

/** Lists partners' tasks, and tells who waits for one when it ends. */
export class Tasks {
  readonly #store: Store<Note>;
  readonly #watch: Watch;
  /** By partner, each in the order of their last change. */
  readonly #notes = new Map<string, Map<string, Note>>();
  readonly #endings = new EventEmitter().setMaxListeners(0);
  readonly #retention: number;

  constructor(bus: Bus, { nats }: MeshConfig) {
    this.#retention = retentionOf(nats);
    this.#store = bus.store(buckets.a2aTasks, Note, { summarise: (note) => note });
    this.#watch = bus.watchSummaries(buckets.a2aTasks, Note, (key, note) => {
      if (!note) return;
      const notes = this.#keptOf(note.did);
      notes.delete(note.id);
      notes.set(note.id, note);
      if (note.state !== 'WORKING') this.#endings.emit(key);
    });
  }

  get(request: Received): Promise<Note | undefined> {
    return this.#store.get(keyOf(request));
  }

  /** One partner's, with the latest change first. */
  async list(did: string): Promise<Note[]> {
    await this.#watch.catchUp();
    return [...this.#keptOf(did).values()].sort((a, b) => (pageTokenOf(a) < pageTokenOf(b) ? 1 : -1));
  }

  async noteRequest(request: Received, message_id: string): Promise<void> {
    const { did, id, received_at: at, thread: context_id, refused, code } = request;
    const fresh = { did, id, at, context_id, message_id, state: refused ? stateAfter(code) : 'WORKING' };
    await this.#store.apply(keyOf(request), (note) => ({
      state: note?.message_id ? undefined : { ...fresh, ...note },
      publish: [],
    }));
  }

  async noteAnswer(answer: Sent): Promise<Outgoing[]> {
    const { did, in_reply_to: id = '', group, kind, code, issued_at: at, refuses_answer_to } = answer;
    if (group !== A2A_GROUP || refuses_answer_to) return [];
    const state = kind === 'response' ? 'COMPLETED' : stateAfter(code);
    await this.#store.apply(keyOf({ did, id }), (note) => ({ state: { ...note, did, id, state, at }, publish: [] }));
    return [];
  }

  /** Resolves when the task has ended, or `signal` aborts. */
  async untilEnded(request: Received, signal: AbortSignal): Promise<void> {
    const state = this.#notes.get(request.did)?.get(request.id)?.state ?? 'WORKING';
    if (state === 'WORKING') await once(this.#endings, keyOf(request), { signal }).catch(() => {});
  }

  /** A record that expires leaves no trace for the watch. */
  #keptOf(did: string): Map<string, Note> {
    const notes = this.#notes.get(did) ?? new Map<string, Note>();
    for (const { id, at } of notes.values()) {
      if (Date.now() - Date.parse(at) < this.#retention) break;
      notes.delete(id);
    }
    this.#notes.set(did, notes);
    return notes;
  }
}

/** A task's place in a list, which is also the token of the page after it. */
export const pageTokenOf = ({ at, id }: Note) => `${at}_${id}`;
