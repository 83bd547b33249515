import { Denial } from '@parley/access';
import { revokedError } from '@parley/protocol';
import type { Acting } from './exchange.ts';

/** Throws if the caller, or anything that their authority rests on, has been revoked. */
export async function requireStanding({ revocations, caller }: Acting): Promise<void> {
  const link = (await revocations()).linkOf(caller.principal);
  if (link) throw new Denial({ actor: caller.principal, needs: 'standing' }, revokedError(link).message, 'revoked');
}
