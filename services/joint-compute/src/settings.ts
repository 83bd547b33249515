import { ToolName } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';

const { choice, count, defaulted, duration, explicit, list, named, numeric, section, text } = setting;

const positive = numeric(z.number().positive());
const party = text.transform((name) => name.toLowerCase());
const upTo = (most: number) => count.refine((given) => given <= most, `must be at most ${most}`);

const Job = section({
  // The parties must agree on these, and a round is refused where they do not.
  kind: choice('sum', 'learning').default('sum'),
  parties: list(party),
  coordinator: party,
  /** The fewest whose total may be learned. Unset, it is all of them. */
  threshold: count.optional(),
  length: upTo(250_000),
  /** The most that a party adds to, or takes from, any place of the total. */
  range: positive.refine((range) => range >= 1 && range <= 1e12, 'must be from 1 to 10^12').default(1e6),
  rounds: upTo(1000).default(1),

  /** The local tool that gives this organisation's part. */
  tool: text.optional(),
  privacy: explicit(section({ dataset: text, epsilon: positive, clip: positive }).optional()),
})
  .transform((job) => ({ ...job, threshold: job.threshold ?? job.parties.length }))
  .superRefine(({ kind, parties, threshold, rounds }, context) => {
    const refuse = setting.refuser(context);
    // The coordinator may be a party, and sign for two different sets of survivors.
    const least = Math.max(3, Math.floor((parties.length + 1) / 2) + 1);
    if (parties.length < 3 || parties.length > 100 || new Set(parties).size < parties.length)
      refuse('parties', 'must list 3 to 100 different organisations, like [acme, globex, initech]');
    else if (threshold < least || threshold > parties.length)
      refuse('threshold', `must be from ${least} to ${parties.length} for that many parties`);
    if (kind === 'sum' && rounds > 1) refuse('rounds', 'is for the kind learning. Remove it');
  });
export type Job = z.infer<typeof Job> & { name: string };

const Budget = section({ epsilon: positive, delta: z.coerce.number().positive().max(0.01).default(1e-6) });
export type Budget = z.infer<typeof Budget>;

const Span = z
  .tuple([numeric(z.number()), numeric(z.number())], { error: 'must be its lowest and highest value, like [0, 40]' })
  .refine(([low, high]) => low < high, 'must have its lower value first');

const Regression = section({
  csv: text,
  label: text,
  /** Every party scales by the same spans, because spans that were read from the data would give some of it away. */
  features: named(Span).refine(({ size }) => size > 0, 'must name a column'),
  learning_rate: positive.default(1),
  /** Of gradient descent, in each round. */
  steps: upTo(1000).default(20),
});
export type Regression = z.infer<typeof Regression>;

export const JointSettings = section({
  ...setting.consumerSettings,
  jobs: defaulted(named(Job)),
  datasets: defaulted(named(Budget)),
  logistic_regression: defaulted(named(Regression)),
  /** How long a party has for each step of a round, training included. */
  step_timeout: duration.prefault('1m'),
}).superRefine((settings, context) => {
  const { jobs, datasets } = settings;
  const refuse = setting.refuser(context);
  for (const key of ['jobs', 'logistic_regression'] as const) {
    for (const name of settings[key].keys())
      if (!ToolName.safeParse(name).success) refuse([key, name], 'needs a name of 1 to 64 letters, digits, _ or -');
  }
  for (const [name, { privacy }] of jobs) {
    const budget = privacy && datasets.get(privacy.dataset);
    if (privacy && !budget)
      refuse(['jobs', name, 'privacy', 'dataset'], `names ${privacy.dataset}. Give that a budget under datasets`);
    if (budget && privacy.epsilon > budget.epsilon)
      refuse(['jobs', name, 'privacy', 'epsilon'], "is above the data set's whole budget. Lower it");
  }
});
export type JointSettings = z.infer<typeof JointSettings>;
