import { ParleyError, reasonOf } from '@parley/protocol';
import type { Logger } from 'pino';
import { refuseUnfinishedRestore } from '../backup/unfinished-restore.ts';
import { connectNats } from '../bus/connect.ts';
import { gatherWrites } from '../bus/gather-writes.ts';
import { closeLink, type Link, linkTo } from '../bus/link.ts';
import { keepProvisioned } from '../bus/provision.ts';
import type { MeshConfig } from '../config/mesh-config.ts';
import { type Login, streamsOf, userOf } from '../logins/uses.ts';
import { findNats } from './local-mesh.ts';

interface Connection {
  link: Link;
  provision(): Promise<void>;
}

/** A process's connections to NATS: one for each service that has its own login, and one for all the rest. */
export function openConnections(config: MeshConfig, log: Logger) {
  const open = new Map<string | undefined, Connection>();
  const checks: (() => string | undefined)[] = [];
  const lost = new AbortController();

  return {
    /** Aborts when the server ends a connection for good. */
    lost: lost.signal,
    problems: () => [...new Set(checks.flatMap((check) => check() ?? []))],
    close: () => Promise.all([...open.values()].map(({ link }) => closeLink(link))),

    /** Connects, and sets up the streams that the login uses. Without a login of its own, that is all of them. */
    async as(login?: Login): Promise<Connection> {
      const access = findNats(config, login?.name);
      const known = open.get(access.user);
      if (known) return known;

      const own = login && access.user === userOf(login.name) ? login : undefined;
      const link = await linkTo(await connectNats(access, own?.name ?? 'parley', config.nats.connect_timeout));
      gatherWrites(link.nc);
      const { provision, problem } = keepProvisioned(link, config.nats, own && streamsOf(own));
      open.set(access.user, { link, provision });
      link.nc.closed().then((error) => {
        const remedy = 'Check its log, then start again';
        lost.abort(new ParleyError('unavailable', `NATS closed the connection (${reasonOf(error)}). ${remedy}.`));
      });
      checks.push(watchConnection(link, own ? log.child({ service: own.name }) : log), problem);
      await refuseUnfinishedRestore(link);
      await provision();
      return { link, provision };
    },
  };
}

function watchConnection({ nc }: Link, log: Logger): () => string | undefined {
  let connected = true;
  void (async () => {
    for await (const status of nc.status()) {
      if (status.type === 'error' && status.error.name === 'PermissionViolationError') {
        log.error(
          { reason: status.error.message },
          'NATS refused this login; run parley nats config and reload the server',
        );
      }
      if (status.type !== 'disconnect' && status.type !== 'reconnect') continue;
      connected = status.type === 'reconnect';
      log.warn(connected ? 'connected to NATS again' : 'lost the connection to NATS; reconnecting');
    }
  })();
  return () => (connected ? undefined : 'NATS is not connected');
}
