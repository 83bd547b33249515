import { type Classification, highest } from '@parley/protocol';
import type { Agreement } from '../policy/policy.ts';
import { foldKey } from '../policy/sharing-file.ts';
import { claimedIn } from './claims.ts';
import {
  hasNothingForbidden,
  hasPurpose,
  hasSharingRule,
  isAllowed,
  isUnder,
  type Message,
  meetsSchema,
} from './message-checks.ts';
import { runChecks, type Trace } from './run-checks.ts';
import { type Shared, share } from './share.ts';

interface Leaving extends Message {
  /** A person has let it pass the partner's ceiling. */
  isApproved: boolean;
  pseudonym(value: string): string;
}

type Released = Shared & { classification: Classification };

/** What may go to a partner of a request or a response. It throws if nothing may. */
export function release(agreement: Agreement, leaving: Leaving, trace?: Trace): Released {
  const { partner, operation } = agreement;
  const classification = highest(leaving.classification, operation.classification);
  const message = { ...agreement, ...leaving, classification };

  runChecks([...(leaving.part === 'response' ? [isAllowed] : []), hasPurpose, hasSharingRule], message, trace);
  const claimed = claimedIn(agreement, leaving.part).map((written) => ({
    written,
    path: [foldKey(written)],
    treatment: 'withhold' as const,
    step: 1,
  }));
  const shared = share(leaving.data, [...(partner.sharing.get(operation.name) ?? []), ...claimed], leaving.pseudonym);
  // The ceiling comes last, so that nobody is asked to approve what would be refused anyway.
  const ceiling = leaving.isApproved ? [] : [isUnder(partner.classification_ceiling, 'classification_ceiling')];
  runChecks<Agreement & Message>(
    [hasNothingForbidden, meetsSchema, ...ceiling],
    { ...message, data: shared.data },
    trace,
  );
  return { ...shared, classification };
}
