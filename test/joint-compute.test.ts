import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readExamples } from '../services/joint-compute/src/logistic/read-examples.ts';
import { accuracyOf, changesFor, train } from '../services/joint-compute/src/logistic/regression.ts';
import { packModel } from '../services/joint-compute/src/model.ts';
import { epsilonOf, noisySum, rhoOf } from '../services/joint-compute/src/privacy/noise.ts';
import { runLearning, runSum } from '../services/joint-compute/src/run-job.ts';
import { scaleOf } from '../services/joint-compute/src/secure-sum/ring.ts';
import { secureSum } from '../services/joint-compute/src/secure-sum/secure-sum.ts';
import { JointSettings } from '../services/joint-compute/src/settings.ts';
import { tableOf } from './support/joint-parties.ts';
import { ROOT } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';

const STEPS = ['keys', 'shares', 'masked', 'confirm', 'unmask'];
const quietly = async () => {};
const giving = (...vectors) => vectors.map((vector) => async () => ({ vector }));
const FIVE = giving([1, 2], [10, 20], [100, 200], [1000, 2000], [10_000, 20_000]);

const rounds = fc.integer({ min: 3, max: 7 }).chain((parties) =>
  fc.integer({ min: Math.max(3, ((parties + 1) >> 1) + 1), max: parties }).chain((threshold) =>
    fc.record({
      threshold: fc.constant(threshold),
      vectors: fc.array(fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 6, maxLength: 6 }), {
        minLength: parties,
        maxLength: parties,
      }),
      leaving: fc.uniqueArray(fc.tuple(fc.nat(parties - 1), fc.nat(4)), {
        selector: ([place]) => place,
        maxLength: parties - threshold,
      }),
    }),
  ),
);

describe('a secure sum', () => {
  test('equals the plain sum to its stated precision for any allowed dropouts, and shows no vector', async () => {
    const property = fc.asyncProperty(rounds, async ({ threshold, vectors, leaving }) => {
      const leavesAt = new Map(leaving);
      const meddle = (said, place, { step }) => (STEPS[leavesAt.get(place)] === step ? { refused: 'gone' } : said);
      const table = tableOf({ length: 6, threshold }, giving(...vectors), { meddle });
      const { total, precision, parties } = await runSum(table, 'run', quietly);

      const counted = vectors.filter((_, place) => !(leavesAt.get(place) <= 2));
      expect(parties).toHaveLength(counted.length);
      for (const [at, figure] of total.entries())
        expect(Math.abs(figure - counted.reduce((sum, vector) => sum + vector[at], 0))).toBeLessThanOrEqual(
          precision + 1e-8,
        );

      for (const { place, said } of table.heard) {
        const bytes = Buffer.concat(
          Object.values(said)
            .flat()
            .map((text) => Buffer.from(String(text), 'base64url')),
        );
        for (const figure of vectors[place]) {
          const plain = Buffer.alloc(6);
          plain.writeIntLE(Math.round(figure * scaleOf(table.terms)), 0, 6);
          expect([bytes.includes(plain), said.vector]).toEqual([false, undefined]);
        }
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 12 });
  });

  test('with too few survivors gives no total, and no party gives a share', async () => {
    const meddle = (said, place, { step }) => (step === 'masked' && place < 2 ? { refused: 'It is away.' } : said);
    const table = tableOf({ length: 2, threshold: 4 }, FIVE, { meddle });
    await expect(secureSum(table, 'r')).rejects.toMatchObject({
      code: 'too_few_parties',
      message: expect.stringContaining('p1: It is away.'),
    });
    expect(table.heard.map(({ request }) => request.step)).not.toContain('unmask');
  });

  test.each([
    ['the wrong shape', { vector: [1] }],
    ['NaN', { vector: [1, Number.NaN] }],
    ['text', { vector: [1, '2'] }],
    ['a figure out of range', { vector: [1, 2e6] }],
    ['nothing', undefined],
  ])('goes on without a party whose tool gives %s', async (_, answer) => {
    const { total, dropped } = await secureSum(
      tableOf({ length: 2, threshold: 4 }, [async () => answer, ...FIVE.slice(1)]),
      'r',
    );
    expect([[...total], dropped]).toEqual([[11_110, 22_220], { p0: 'invalid_update' }]);
  });

  test.each([
    ['for an old round', { round: 'earlier' }],
    ['too short', { masked: 'AAAAAAAA' }],
  ])('goes on without a masked vector that is %s', async (_, change) => {
    const meddle = (said, place) => (said.masked && place === 0 ? { ...said, ...change } : said);
    expect([...(await secureSum(tableOf({ length: 2, threshold: 4 }, FIVE, { meddle }), 'r')).total]).toEqual([
      11_110, 22_220,
    ]);
  });

  test('is void, and not wrong, if a party gives a false share', async () => {
    const meddle = (said, place, { step }) =>
      step === 'unmask' && place === 0 ? { ...said, shares: said.shares.toReversed() } : said;
    await expect(secureSum(tableOf({ length: 2 }, FIVE, { meddle }), 'r')).rejects.toThrow('void');
  });

  test('that is run again after a crash takes the same course, and trains nobody twice', async () => {
    let [calls, isDown] = [0, true];
    const meddle = (said, place, { step }) => {
      if (step === 'confirm' && isDown) throw new Error('crash');
      return step === 'masked' && place === 4 && isDown ? { refused: 'late' } : said;
    };
    const table = tableOf(
      { length: 2, threshold: 4 },
      FIVE.map((tool) => () => ++calls && tool()),
      { meddle },
    );
    await expect(secureSum(table, 'r')).rejects.toThrow('crash');
    isDown = false;
    expect([[...(await secureSum(table, 'r')).total], calls]).toEqual([[1111, 2222], 5]);
  });
});

describe('a party refuses a coordinator', () => {
  const without = (all, place) => all.map((each, at) => (at === place ? null : each));

  test.each([
    [
      'that asks again with a party left out',
      'masked',
      ({ shares }) => ({ shares: without(shares, 4) }),
      'invalid_message',
    ],
    ['that names other survivors afterwards', 'confirm', () => ({ survivors: [0, 1, 2, 3] }), 'invalid_message'],
    ['that asks about a round that never began', 'masked', () => ({ round: 'other' }), 'unknown_round'],
    ['that has other terms', 'keys', () => ({ terms: 'other' }), 'terms_differ'],
  ])('%s', async (_, step, change, refused) => {
    const table = tableOf({ length: 2, threshold: 4 }, FIVE);
    await secureSum(table, 'r');
    const { request } = table.heard.find((each) => each.place === 0 && each.request.step === step);
    expect(await table.ask(0, { ...request, ...change(request) })).toEqual({ refused });
  });

  test.each([
    [
      'that puts its own keys in the place of a party',
      'shares',
      ({ roster }) => ({ roster: roster.with(1, roster[2]) }),
      'bad_signature',
    ],
    ['that goes on with too few', 'confirm', () => ({ survivors: [0, 1, 2] }), 'too_few_parties'],
    ['that counts a survivor twice', 'confirm', () => ({ survivors: [0, 1, 1, 1] }), 'invalid_message'],
    [
      'that tells it of other survivors than the rest',
      'confirm',
      () => ({ survivors: [0, 1, 2, 3] }),
      'too_few_parties',
    ],
    ['that gives it a model of its own', 'masked', () => ({ model: packModel([9, 9]) }), 'too_few_parties'],
  ])('%s', async (_, step, change, refused) => {
    const table = tableOf({ length: 2, threshold: 4 }, FIVE);
    const ask = (place, request) =>
      table.ask(place, place === 0 && request.step === step ? { ...request, ...change(request) } : request);
    await secureSum({ ...table, ask }, 'r').catch(() => {});
    expect(table.heard.findLast(({ place }) => place === 0).said).toEqual({ refused });
  });
});

test('a coordinator that gives one party its own model, and never has it confirm, gets no total', async () => {
  const table = tableOf({ length: 2, threshold: 4 }, FIVE);
  function ask(place, request) {
    if (place === 0 && request.step === 'confirm') return { refused: 'not asked' };
    return table.ask(
      place,
      place === 0 && request.step === 'masked' ? { ...request, model: packModel([9, 9]) } : request,
    );
  }
  const shown = await secureSum({ ...table, ask }, 'r').then(
    ({ total }) => [...total],
    () => 'void',
  );
  expect(shown).not.toEqual([11_111, 22_222]);
});

test('a step that was refused cannot be tried again in other words', async () => {
  const table = tableOf({ length: 2, threshold: 4 }, [async () => ({}), ...FIVE.slice(1)]);
  await secureSum(table, 'r');
  const { request } = table.heard.findLast(({ place }) => place === 0);
  expect(await table.ask(0, { ...request, model: packModel([1, 1]) })).toEqual({ refused: 'invalid_message' });
});

test.each([
  ['a row that is not finite counts as zeros', {}, [[1], [Number.POSITIVE_INFINITY]], 3, 3],
  ['more rows than the range can hold are refused, and paid for', { range: 1 }, [[1], [1]], 'too_few_parties', 3],
  ['a clip that would be rounded away is refused', { range: 1e12 }, [[1]], 'too_few_parties', 0],
])('with privacy, %s', async (_, more, rows, outcome, charges) => {
  const job = { length: 1, privacy: { epsilon: 1e12, clip: 1 }, ...more };
  const table = tableOf(
    job,
    Array(3).fill(async () => ({ rows })),
    { budget: { delta: 1e-5 } },
  );
  const got = await secureSum(table, 'r').then(
    ({ total }) => Math.round(total[0]),
    ({ code }) => code,
  );
  expect([got, table.charges.length]).toEqual([outcome, charges]);
});

test('noise has the size that epsilon calls for, and a row counts for no more than the clip', () => {
  const rho = rhoOf({ epsilon: 1, delta: 1e-5 });
  expect([rho, epsilonOf(rho, 1e-5)]).toEqual([expect.closeTo(0.020_82, 5), expect.closeTo(1, 9)]);
  const noise = [...noisySum([], 40_000, { clip: 3, rho, scale: 1024 })].map(
    (whole) => whole / 1024 / (6 / Math.sqrt(2 * rho)),
  );
  const share = (test) => noise.filter(test).length / noise.length;
  // Each bound is more than six standard errors wide.
  expect(
    [share((z) => z > 0), share((z) => Math.abs(z) < 1), share((z) => Math.abs(z) < 2)].map(
      (each, at) => Math.abs(each - [0.5, 0.6827, 0.9545][at]) < 0.016,
    ),
  ).toEqual([true, true, true]);
  expect([
    ...noisySum(
      [
        [3000, 4000],
        [0.5, 0],
        [0, 0],
        [1e300, 0],
      ],
      2,
      { clip: 5, rho: 1e30, scale: 2 },
    ),
  ]).toEqual([7, 8]);
});

test("on Seattle's weather, three parties come within 2 points of the pooled data", async () => {
  // NOAA's observations for 2012 to 2015. The model says whether a day had any precipitation.
  const days = readFileSync(join(ROOT, 'node_modules/vega-datasets/data/seattle-weather.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const csv = join(scratchDir(), 'days.csv');
  writeFileSync(
    csv,
    ['date,mm,high,low,wind,weather,wet', ...days.map((day) => `${day},${Number(day.split(',')[1] > 0)}`)].join('\n'),
  );
  const all = readExamples(csv, {
    label: 'wet',
    features: new Map(Object.entries({ high: [-5, 40], low: [-10, 20], wind: [0, 10] })),
  });
  const [heldOut, pooled] = [all.filter((_, at) => at % 4 === 0), all.filter((_, at) => at % 4 > 0)];
  const parts = [pooled.slice(0, 200), pooled.slice(200, 550), pooled.slice(550)];
  const tools = parts.map(
    (examples) =>
      async ({ parameters, per_row }) =>
        per_row
          ? { rows: changesFor(parameters, examples, 8) }
          : { parameters: train(parameters, examples, { learning_rate: 4, steps: 40 }), samples: examples.length },
  );
  async function together(more) {
    const table = tableOf({ kind: 'learning', length: 4, ...more }, tools, { budget: { delta: 1e-5 } });
    const { parameters } = await runLearning(table.job, table, 'run', undefined, quietly);
    return { ...table, accuracy: 100 * accuracyOf(parameters, heldOut) };
  }

  const best = 100 * accuracyOf(train([0, 0, 0, 0], pooled, { learning_rate: 4, steps: 1000 }), heldOut);
  const [plain, noisy] = [
    await together({ rounds: 10 }),
    await together({ rounds: 20, privacy: { epsilon: 8, clip: 4 } }),
  ];
  console.log(
    `pooled ${best.toFixed(1)}%, federated ${plain.accuracy.toFixed(1)}%, with noise ${noisy.accuracy.toFixed(1)}%`,
  );
  expect(plain.accuracy).toBeGreaterThan(Math.max(best - 2, 75));
  const spent = noisy.charges.reduce((sum, [place, rho]) => sum + (place === 0 ? rho : 0), 0);
  expect([noisy.accuracy > 60, epsilonOf(spent, 1e-5)]).toEqual([true, expect.closeTo(8, 6)]);
});

test("a party's change to the model counts by its samples", async () => {
  const tools = [
    [8, 1],
    [2, 2],
    [0, 5],
  ].map(([value, samples]) => async () => ({ parameters: [value], samples }));
  const table = tableOf({ kind: 'learning', length: 1 }, tools);
  expect(await runLearning(table.job, table, 'run', [100], quietly)).toMatchObject({
    parameters: [1.5],
    rounds: [{ samples: 8 }],
  });
});

describe('a CSV file', () => {
  const regression = { label: 'wet', features: new Map([['wind', [0, 10]]]) };
  function read(content) {
    const path = join(scratchDir(), 'days.csv');
    writeFileSync(path, content);
    return readExamples(path, regression);
  }

  test.each([
    '\uFEFFWind , WET\r\n2.5,Yes\r\n\r\n99,no\r\n',
    'sep=;\nwet;wind\nTRUE;2,5\n0,0;1e3\n',
    Buffer.from('\uFEFFwind\twet\n"2.5"\t1\n10\t0', 'utf16le'),
  ])('as people save it (%#) reads like a clean one', (content) => {
    expect(read(content)).toEqual([
      { x: [1, -0.5], y: 1 },
      { x: [1, 1], y: 0 },
    ]);
  });

  test.each([
    ['wind,wet\n1,1\n,0', 'days.csv:3: wind must be a number'],
    ['wind,wet\n"1,234",1', 'days.csv:2: wind must be a number'],
    ['wind,wet\n1,maybe', 'days.csv:2: wet must be'],
    ['wind,wet\n1,1,1', 'days.csv:2: it has 3 fields'],
    ['breeze,wet\n1,1', 'days.csv:1: the header must name the column wind'],
  ])('%j is refused by its line', (content, words) => expect(() => read(content)).toThrow(words));
});

test.each([
  [{ parties: ['a', 'b'] }, 'parties'],
  [{ parties: ['a', 'b', 'A'] }, 'parties'],
  [{ parties: ['a', 'b', 'c', 'd', 'e'], threshold: 3 }, 'threshold'],
  [{ privacy: { dataset: 'none', epsilon: 1, clip: 1 } }, 'dataset'],
  [{ privacy: null }, 'privacy'],
])('the job %j is refused', (change, key) => {
  const { error } = JointSettings.safeParse({
    jobs: { j: { parties: ['a', 'b', 'c'], coordinator: 'a', length: 1, ...change } },
  });
  expect(error.issues.map(({ path }) => path.at(-1))).toEqual([key]);
});
