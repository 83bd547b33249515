import type { StreamInfo } from '@nats-io/jetstream';
import { ParleyError } from '@parley/protocol';
import type { Link } from '../bus/link.ts';
import { BODIES_STREAM } from '../logins/uses.ts';

/**
 * In the metadata of the large bodies' stream, from a restore's first write to its last. That is the one stream which
 * every login may look at.
 */
export const RESTORING = 'parley_restoring';

export const isBeingRestored = ({ config }: StreamInfo) => Boolean(config.metadata?.[RESTORING]);

/** Otherwise the missing streams would be made empty, and the mesh would run without its revocations, say. */
export async function refuseUnfinishedRestore({ jsm }: Link): Promise<void> {
  // Whatever else is wrong, provisioning says it better.
  if (!(await jsm.streams.info(BODIES_STREAM).then(isBeingRestored, () => false))) return;
  throw new ParleyError(
    'unavailable',
    'A restore into this NATS server has not finished. Wait for it, or run parley restore again.',
  );
}
