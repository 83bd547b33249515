import { MAX_TIMER_MS } from '@parley/protocol';
import { type ToolOffer, ToolOffers } from '@parley/runtime';
import { withFigures } from '../checks/claims.ts';
import { type Agreement, callable, groupTo, toolNameOf } from '../policy/policy.ts';
import { callPartner } from './call-partner.ts';
import type { Context } from './context.ts';

const PROVIDER = 'gateway';

/** Contracts begin and end with no change to the policy. */
const REVIEW_MS = 10_000;

/** The gateway's own word on a timeout, or its fallback, must reach a loop before that stops waiting. */
const SLACK_MS = 15_000;

/** Keeps each operation that a partner serves on offer to local agents, as a tool. */
export async function offerOperations(context: Context, stopping: AbortSignal): Promise<ToolOffers> {
  let offered = (await context.tools()).filter(({ provider }) => provider === PROVIDER).map(({ name }) => name);
  const offers = new ToolOffers(context.bus, () => (call, delivery) => callPartner(context, call, delivery), {
    keepTrying: true,
  });

  function update(): void {
    const open = [...context.directory.policy.partners.values()].flatMap(callable);
    const names = new Set(open.map((agreement) => toolFor(agreement).name));
    for (const name of offered) if (!names.has(name)) offers.withdraw(name);
    for (const agreement of open) if (context.carries(groupTo(agreement.partner))) offers.offer(toolFor(agreement));
    offered = [...names];
    offers.announce().catch(() => context.log.warn('operations could not be announced; trying again'));
  }
  context.directory.follow(update);
  const reviewing = setInterval(update, REVIEW_MS);
  stopping.addEventListener('abort', () => clearInterval(reviewing));
  return offers;
}

function toolFor(agreement: Agreement): ToolOffer {
  const { partner, operation } = agreement;
  return {
    name: toolNameOf(partner.id, operation.name),
    description: `${operation.description} (served by the partner ${partner.name ?? partner.id})`,
    parameters: { type: 'object', ...withFigures(agreement, 'request') },
    provider: PROVIDER,
    approvalRequired: false,
    timeoutMs: Math.min(operation.max_latency + SLACK_MS, MAX_TIMER_MS),
    // Each response carries its own.
    classification: 'public',
    ceiling: partner.classification_ceiling,
  };
}
