import type { OrgKeys } from '@parley/identity';
import { AuditSearch, auditQueries, ContentQuery, parseAs } from '@parley/protocol';
import { batched } from '@parley/runtime';
import { contentReader } from '../records/content.ts';
import type { Trail } from '../trail.ts';
import { searchLog } from './search.ts';
import { verifyLog } from './verify-log.ts';

/** Lets other services search and verify the log, which they have no right to read themselves. */
export function answerQueries(trail: Trail, keys: () => OrgKeys): void {
  const { bus } = trail;
  const verify = batched(() => verifyLog(trail, keys()));
  bus.reply(auditQueries.search, (query) => searchLog(trail, parseAs(AuditSearch, query)));
  bus.reply(auditQueries.content, async (ref) => ({
    text: (await contentReader(trail.contents)({ ...parseAs(ContentQuery, ref), bytes: 0 }))?.text,
  }));
  bus.reply(auditQueries.verify, async () => (await verify()).outcome);
}
