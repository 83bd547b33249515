import { buckets, DAY_MS, ParleyError, streamOf } from '@parley/protocol';
import type { Config, Manifest } from '@parley/runtime';
import { describeSpan } from '../amounts.ts';

/** The server would take the conversations and drop them at once, and the restore would seem to have worked. */
export function refuseExpired({ nats }: Config, { streams, created_at }: Manifest): void {
  const conversations = streams.find(({ config }) => config.name === streamOf(buckets.conversations));
  const age = Date.now() - Date.parse(created_at);
  const retention = nats.retention ?? (conversations?.config.max_age ?? 0) / 1e6;
  if (!retention || age < retention) return;
  const problem = `The backup is ${describeSpan(age)} old, and messages, loops and conversations expire after ${describeSpan(retention)}`;
  throw new ParleyError(
    'invalid_config',
    `${problem}. Set nats.retention to at least ${Math.ceil((age + retention) / DAY_MS)}d.`,
  );
}
