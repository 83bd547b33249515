import type { RouteContext, Routes } from '@parley/access';
import { describePartners } from '@parley/gateway';
import { AuditSearch, auditQueries, ContentQuery, isObject, ParleyError, parseAs } from '@parley/protocol';
import { querySlimSessions } from '@parley/runtime';
import { z } from 'zod';
import { needing, type Scope } from './scope.ts';

const BRIDGE_MS = 700;
const SEARCH_MS = 10_000;
const VERIFY_MS = 300_000;

const Place = z.coerce.number().int().positive();
export const LetterQuery = z.object({ limit: Place.max(200).default(50), before: Place.optional() });
const letterIn = (c: RouteContext) => parseAs(z.object({ id: Place }), c.req.param()).id;

async function askSink({ access: { bus } }: Scope, subject: string, body: object, timeout: number): Promise<object> {
  const answer = await bus.request(subject, body, timeout);
  if (isObject(answer) && !answer.error) return answer;
  const why = isObject(answer) ? answer.error : 'it does not run';
  throw new ParleyError('unavailable', `audit-sink did not answer (${why}). Check that service.`);
}

export const operatorRoutes: Routes<Scope> = {
  'GET /partners': needing('view_partners', async (_, { access, directory }) => {
    // With no bridge, no group has a state.
    const [policy, groups = [], revoked] = await Promise.all([
      directory.current(),
      querySlimSessions(access.bus, BRIDGE_MS),
      access.revocations(),
    ]);
    const partners = describePartners(policy).map((each) => ({
      ...each,
      revoked: each.revoked || Boolean(revoked.linkOf({ class: 'partner', id: each.id, chain: [] })),
    }));
    return { policy_version: policy.version, partners, groups };
  }),
  'GET /audit': needing('read_audit', (c, scope) =>
    askSink(scope, auditQueries.search, parseAs(AuditSearch, c.req.query()), SEARCH_MS),
  ),
  'GET /audit/content': needing('read_audit', (c, scope) =>
    askSink(scope, auditQueries.content, parseAs(ContentQuery, c.req.query()), SEARCH_MS),
  ),
  'POST /audit/verify': needing('read_audit', (_, scope) => askSink(scope, auditQueries.verify, {}, VERIFY_MS)),
  'GET /dead-letters': needing('dead_letters', (c, { access }) => {
    const { limit, before } = parseAs(LetterQuery, c.req.query());
    return access.bus.deadLetters().list(limit, before);
  }),
  'GET /dead-letters/:id': needing('dead_letters', (c, { access }) => access.bus.deadLetters().get(letterIn(c))),
  'POST /dead-letters/:id/retry': needing('dead_letters', (c, { access, caller }) =>
    access.bus.deadLetters().retry(letterIn(c), caller),
  ),
};
