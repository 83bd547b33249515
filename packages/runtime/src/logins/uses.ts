import {
  type Bucket,
  encodeId,
  LARGE_BODIES,
  type LedgerStream,
  streamOf,
  subjectOf,
  subjects,
} from '@parley/protocol';

/** Some of the subjects of a stream, such as an entry of `subjects`. */
interface Family {
  stream: string;
  filter: string;
}

/** What a piece of code does on the bus. Its NATS login allows that, and nothing else. */
export interface Uses {
  /** It may also look messages up in their streams, which is how it avoids sending one twice. */
  publishes?: Family[];
  /** What it consumes, watches or looks up. NATS grants that for a whole stream. */
  reads?: (Family | Bucket | string)[];
  writes?: (Bucket | LedgerStream)[];
  /** The streams whose subjects and limits it keeps up to date, besides those that it `writes`. */
  keeps?: string[];
  /** The streams that it removes messages from. */
  erases?: string[];
  /** On core NATS. It may answer a request that it hears. */
  broadcasts?: string[];
  listens?: string[];
}

/** A program that logs in as itself. */
export interface Login {
  name: string;
  uses: Uses[];
}

export const BODIES_STREAM = `OBJ_${LARGE_BODIES}`;

/** The user that may do everything: operators' commands, and programs with no login of their own. */
export const OPERATOR = 'parley';
export const userOf = (login: string) => `${OPERATOR}-${login}`;

/** Replies are messages too, so a login that could hear every inbox could read all that the others read. */
export const inboxOf = (user: string) => `_INBOX.${user}`;

function nameOf(source: Family | Bucket | LedgerStream | string): string {
  if (typeof source === 'string') return source;
  if ('stream' in source) return source.stream;
  return 'format' in source ? streamOf(source) : source.name;
}

/** Any consumer may set a message aside, and any message may be too large to travel whole. */
function usesOf({ name, uses }: Login): Uses[] {
  const { stream, prefix } = subjects.deadLetter;
  const bodies = { stream: BODIES_STREAM, filter: `$O.${LARGE_BODIES}.>` };
  return [...uses, { publishes: [{ stream, filter: `${prefix}.${encodeId(name)}` }, bodies], reads: [bodies] }];
}

export interface Streams {
  /** It may make these if they are missing, and look messages up in them. */
  used: Set<string>;
  read: Set<string>;
  kept: Set<string>;
  erased: Set<string>;
}

export function streamsOf(login: Login): Streams {
  const all = (...keys: ('publishes' | 'reads' | 'writes' | 'keeps' | 'erases')[]) =>
    new Set(usesOf(login).flatMap((uses) => keys.flatMap((key) => (uses[key] ?? []).map(nameOf))));
  return {
    used: all('publishes', 'reads', 'writes', 'keeps', 'erases'),
    read: all('reads', 'writes'),
    kept: all('keeps', 'writes'),
    erased: all('erases'),
  };
}

/** A user's `permissions`, as `nats-server` reads them. */
export function permissionsOf(login: Login) {
  const uses = usesOf(login);
  const { used, read, kept, erased } = streamsOf(login);
  /** In a call, `@` stands for the stream's name. */
  const api = (streams: Set<string>, ...calls: string[]) =>
    [...streams].flatMap((stream) => calls.map((call) => `$JS.${call.replace('@', stream)}`));
  const publish = [
    ...uses.flatMap(({ publishes = [] }) => publishes.map(({ filter }) => filter)),
    ...uses.flatMap(({ writes = [] }) =>
      writes.map((each) => ('format' in each ? subjectOf(each, '>') : each.subject)),
    ),
    ...uses.flatMap(({ broadcasts = [] }) => broadcasts),
    ...api(used, 'API.STREAM.INFO.@', 'API.STREAM.CREATE.@', 'API.STREAM.MSG.GET.@'),
    ...api(
      read,
      ...['CREATE.@', 'CREATE.@.>', 'INFO.@.*', 'DELETE.@.*', 'MSG.NEXT.@.*'].map((call) => `API.CONSUMER.${call}`),
    ),
    // A server may put a domain and an account before the stream's name.
    ...api(read, 'ACK.@.>', 'ACK.*.*.@.>', 'FC.@.>', 'FC.*.*.@.>'),
    ...api(kept, 'API.STREAM.UPDATE.@'),
    ...api(erased, 'API.STREAM.MSG.DELETE.@', 'API.STREAM.PURGE.@'),
    `$JS.API.DIRECT.GET.${BODIES_STREAM}.>`,
  ];
  const subscribe = [...uses.flatMap(({ listens = [] }) => listens), `${inboxOf(userOf(login.name))}.>`];
  return { publish: [...new Set(publish)], subscribe: [...new Set(subscribe)], allow_responses: true };
}
