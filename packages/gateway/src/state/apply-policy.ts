import { hostname } from 'node:os';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DAY_MS, deriveId, ParleyError, type Principal, subjects } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import { compilePolicy } from '../policy/compile.ts';
import { NO_POLICY, type Policy } from '../policy/policy.ts';
import type { Reviewed } from '../policy/review.ts';
import { timeAt } from '../time.ts';
import { type Applied, ofKind, POLICY_KEY, partnersStore } from './records.ts';

/** It must fit one message, because a body that is stored apart expires. */
const MAX_PACKED_BYTES = 900_000;
const REMEMBERED_VERSIONS = 1000;
const FORMER_PARTNER_MS = 30 * DAY_MS;

const sourceOf = ({ dir }: Reviewed) => `${hostname()}:${dir}`;
const readApplied = async (bus: Bus) => ofKind('policy', await partnersStore(bus).get(POLICY_KEY));

export function policyIn(applied: Applied | undefined): Promise<Policy> | Policy {
  return applied ? compilePolicy(JSON.parse(gunzipSync(Buffer.from(applied.files, 'base64')).toString())) : NO_POLICY;
}

/** The policy that is in force. */
export const appliedPolicy = async (bus: Bus) => policyIn(await readApplied(bus));

/** Puts a policy in force on every replica, from their next message on. Returns false if it already was. */
export async function applyPolicy(bus: Bus, reviewed: Reviewed, actor: Principal): Promise<boolean> {
  const { version, partners, byDid } = reviewed.policy;
  const files = gzipSync(JSON.stringify(reviewed.files)).toString('base64');
  if (files.length > MAX_PACKED_BYTES) {
    const problem = `The policy is ${files.length} bytes when compressed, and the limit is ${MAX_PACKED_BYTES}`;
    throw new ParleyError('invalid_config', `${problem}. Remove contracts that have ended.`);
  }
  const before = await readApplied(bus);
  if (before?.version === version) return false;

  const source = sourceOf(reviewed);
  const details = { replaces: before?.version ?? NO_POLICY.version, partners: partners.size, source };
  const id = deriveId('policy', version, before?.applied_at);
  await bus.publish(
    subjects.auditEvent.message({ id, type: 'policy.applied', actor, policy_version: version, details }),
  );
  await partnersStore(bus).apply(POLICY_KEY, (record) => {
    const current = ofKind('policy', record);
    if (current?.version === version) return { publish: [] };
    const earlier = current ? [current.version, ...current.earlier].slice(0, REMEMBERED_VERSIONS) : [];
    const now = Date.now();
    const applied_at = timeAt(now);
    const justBefore = timeAt(now - 1);
    // Those of the policy that is replaced were partners until just now.
    const lately = Object.entries(current?.partners_at ?? {})
      .map(([did, at]) => [did, at === current?.applied_at ? justBefore : at] as const)
      .filter(([, at]) => now - Date.parse(at) < FORMER_PARTNER_MS);
    const partners_at = Object.fromEntries([...lately, ...[...byDid.keys()].map((did) => [did, applied_at])]);
    return { state: { kind: 'policy', version, files, source, applied_at, partners_at, earlier }, publish: [] };
  });
  return true;
}

/** Whether the files were in force once and were replaced from elsewhere. A restart must not undo a revocation. */
export async function isStale(bus: Bus, reviewed: Reviewed): Promise<boolean> {
  const current = await readApplied(bus);
  const { version } = reviewed.policy;
  if (!current || current.version === version) return false;
  return current.earlier.includes(version) && current.source !== sourceOf(reviewed);
}
