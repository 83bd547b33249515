import { subjects } from '@parley/protocol';
import { Gauge, type Registry } from 'prom-client';
import type { Bus } from '../bus/bus.ts';
import { within } from '../within.ts';

/** Anyone may scrape, so NATS is asked no more often than this. */
const FRESH_MS = 1000;
/** A scrape without these figures is better than one that fails while NATS is away. */
const PATIENCE_MS = 1000;

/** Asks NATS, at a scrape, what waits for this process's consumers and what lies in the dead letters. */
export function measureBacklogs(registry: Registry, buses: Bus[]): void {
  async function ask() {
    const [backlogs, dead] = await Promise.all([
      Promise.all(buses.map((bus) => within(PATIENCE_MS, bus.backlogs()))),
      buses[0] && within(PATIENCE_MS, buses[0].sizeOf(subjects.deadLetter.stream)).catch(() => undefined),
    ]);
    return { backlogs: backlogs.flatMap((each) => each ?? []), dead };
  }

  let latest: { at: number; reading: ReturnType<typeof ask> } | undefined;
  function read() {
    if (!latest || performance.now() - latest.at > FRESH_MS) latest = { at: performance.now(), reading: ask() };
    return latest.reading;
  }

  const ofConsumers = (figure: 'pending' | 'unacked', name: string, help: string) =>
    new Gauge({
      name,
      help,
      labelNames: ['consumer'],
      registers: [registry],
      async collect() {
        const { backlogs } = await read();
        this.reset();
        for (const each of backlogs) this.set({ consumer: each.consumer }, each[figure]);
      },
    });
  ofConsumers('pending', 'parley_consumer_pending_messages', 'Messages that no replica has taken yet');
  ofConsumers('unacked', 'parley_consumer_unacked_messages', 'Messages in a handler, or handed back to come again');

  const ofDeadLetters = (name: string, help: string, figure: (dead: Awaited<ReturnType<Bus['sizeOf']>>) => number) =>
    new Gauge({
      name,
      help,
      registers: [registry],
      async collect() {
        const { dead } = await read();
        if (dead) this.set(figure(dead));
      },
    });
  ofDeadLetters('parley_dead_letters_stored', 'Dead letters in the whole mesh', ({ messages }) => messages);
  ofDeadLetters(
    'parley_dead_letters_last_timestamp_seconds',
    'When the last dead letter was stored, or 0 while there is none',
    ({ lastAt }) => lastAt / 1000,
  );
}
