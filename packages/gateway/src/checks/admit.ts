import { type Classification, highest } from '@parley/protocol';
import type { Agreement } from '../policy/policy.ts';
import { hasNothingForbidden, hasPurpose, isAllowed, isUnder, type Message, meetsSchema } from './message-checks.ts';
import { runChecks, type Trace } from './run-checks.ts';

/**
 * Lets a partner's request or response in, or throws. Returns its classification, which is at least the contract's.
 * `asked` is that of the request that a response is to: what was let out may come back.
 */
export function admit(
  agreement: Agreement,
  message: Message & { asked?: Classification },
  trace?: Trace,
): Classification {
  const { inbound_ceiling, classification_ceiling } = agreement.partner;
  const ceiling = highest(inbound_ceiling ?? classification_ceiling, message.asked);
  const classification = highest(message.classification, agreement.operation.classification);
  const checks = [
    ...(message.part === 'request' ? [isAllowed] : []),
    hasPurpose,
    isUnder(ceiling, inbound_ceiling ? 'inbound_ceiling' : 'classification_ceiling'),
    hasNothingForbidden,
    meetsSchema,
  ];
  runChecks<Agreement & Message>(checks, { ...agreement, ...message, classification }, trace);
  return classification;
}
