import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Unseen } from './unseen.ts';

const step = fc.tuple(
  fc.constantFrom('deliver', 'deliver', 'redeliver', 'finish', 'finish', 'hand back'),
  fc.nat(),
  fc.nat(3),
);

test('a replica takes itself for alone only while it holds every unfinished message', () =>
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const unseen = new Unseen(0, false);
      const holders = new Map();
      let [last, deliverySequence] = [0, 0];
      for (const [does, pick, whose] of steps) {
        const seq = does === 'deliver' ? ++last : [...holders.keys()][pick % holders.size];
        if (!seq) continue;
        if (does === 'finish') holders.delete(seq);
        else if (does === 'hand back') {
          if (holders.get(seq) === 'here') unseen.handBack(seq);
          holders.set(seq, 'nobody');
        } else if (holders.get(seq) !== 'here') {
          deliverySequence++;
          holders.set(seq, whose ? 'here' : 'elsewhere');
          if (whose) unseen.note({ streamSequence: seq, deliverySequence, redelivered: does === 'redeliver' });
          const floor = Math.min(...holders.keys()) - 1;
          if (whose && does === 'deliver' && unseen.isNoneAbove(floor))
            expect(new Set(holders.values())).toEqual(new Set(['here']));
        }
      }
    }),
    { seed: 1, numRuns: 1000 },
  ));

test('it is alone again once what went elsewhere is acknowledged', () => {
  const unseen = new Unseen(4, false);
  unseen.note({ streamSequence: 10, deliverySequence: 5, redelivered: false });
  expect(unseen.isNoneAbove(0)).toBe(true);
  unseen.note({ streamSequence: 14, deliverySequence: 7, redelivered: false });
  expect([unseen.isNoneAbove(12), unseen.isNoneAbove(13)]).toEqual([false, true]);
});
