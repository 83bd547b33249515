import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import {
  AuthorizationError,
  type ConnectionOptions,
  connect,
  credsAuthenticator,
  type NatsConnection,
} from '@nats-io/transport-node';
import { ParleyError, reasonOf } from '@parley/protocol';
import { configError } from '../config/config-error.ts';
import type { NatsSettings } from '../config/nats-settings.ts';
import { configPath, readNamedFile, readSecret } from '../config/secrets.ts';
import { type Pem, readTlsFiles } from '../config/tls-files.ts';
import { inboxOf, OPERATOR, userOf } from '../logins/uses.ts';

/** Reading a stream from a point in time needs this. */
const OLDEST_SERVER = { major: 2, minor: 11 };

/** Where a NATS server is, with its secrets read. */
export interface NatsAccess {
  url: string | string[];
  token?: string;
  user?: string;
  password?: string;
  /** The text of a creds file. */
  creds?: string;
  tls?: Pem;
}

/** Where each service and channel has a login of its own, `login` says whose is wanted. */
export function natsAccess(
  config: { file?: string },
  nats: Partial<NatsSettings> & { url: string[] },
  login?: string,
): NatsAccess {
  const tls = nats.tls ?? (nats.url.some((url) => url.startsWith('tls:')) ? {} : undefined);
  return {
    url: nats.url,
    token: readSecret(config, 'nats.token', nats.token_env, nats.token_file),
    ...userAndPassword(config, nats, login),
    creds: nats.creds_file && readNamedFile(config, 'nats.creds_file', nats.creds_file),
    tls: tls && readTlsFiles(config, 'nats.tls', tls),
  };
}

function userAndPassword(config: { file?: string }, nats: Partial<NatsSettings>, login?: string) {
  if (!nats.logins_dir || (nats.user && !login)) {
    return { user: nats.user, password: readSecret(config, 'nats.password', nats.password_env, nats.password_file) };
  }
  const user = login ? userOf(login) : OPERATOR;
  const file = join(configPath(config, nats.logins_dir), user);
  if (existsSync(file)) return { user, password: readNamedFile(config, 'nats.logins_dir', file).trim() };
  throw configError(config, 'nats.logins_dir', `has no file ${user}. Run parley nats config, or copy that file there`);
}

/** Tries for `patience` milliseconds. Once made, the connection reconnects for ever. */
export async function connectNats(access: NatsAccess, name: string, patience: number): Promise<NatsConnection> {
  const where = [access.url].flat().join(', ');
  const options: ConnectionOptions = {
    name,
    servers: access.url,
    ...(access.token && { token: access.token }),
    ...(access.user && { user: access.user, pass: access.password }),
    ...(access.user?.startsWith(userOf('')) && { inboxPrefix: inboxOf(access.user) }),
    ...(access.creds && { authenticator: credsAuthenticator(Buffer.from(access.creds)) }),
    ...(access.tls && { tls: { ...access.tls, ...checkingAddresses(access.url) } }),
    timeout: 5000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    ignoreAuthErrorAbort: true,
    pingInterval: 5000,
    maxPingOut: 3,
    noAsyncTraces: true,
  };

  for (const deadline = Date.now() + patience; ; await sleep(200)) {
    try {
      return await checked(await connect(options), where);
    } catch (error) {
      if (error instanceof ParleyError) throw error;
      if (error instanceof AuthorizationError) {
        const remedy = 'Check the token, the user and password, or the creds file';
        throw new ParleyError('unauthenticated', `NATS at ${where} refused the credentials. ${remedy}.`);
      }
      if (Date.now() < deadline) continue;
      const remedy = 'Check that it is running, and check nats.url and nats.tls';
      throw new ParleyError('unavailable', `Cannot connect to NATS at ${where} (${reasonOf(error)}). ${remedy}.`);
    }
  }
}

/** For a server named by IP address, the client would check the certificate against `localhost`. */
function checkingAddresses(urls: string | string[]) {
  const hosts = [urls].flat().map((url) => (URL.canParse(url) ? new URL(url).hostname.replace(/[[\]]/g, '') : url));
  const addresses = hosts.filter((host) => isIP(host));
  return {
    checkServerIdentity(name: string, certificate: PeerCertificate) {
      const names = name === 'localhost' && !hosts.includes(name) && addresses.length ? addresses : [name];
      const faults = names.map((each) => checkServerIdentity(each, certificate));
      return faults.includes(undefined) ? undefined : faults[0];
    },
  };
}

function whyUnfit({ info }: NatsConnection): string | undefined {
  const [major = 0, minor = 0] = info?.version.split('.').map(Number) ?? [];
  const isTooOld = major === OLDEST_SERVER.major ? minor < OLDEST_SERVER.minor : major < OLDEST_SERVER.major;
  if (isTooOld)
    return `is version ${info?.version}. Upgrade it to ${OLDEST_SERVER.major}.${OLDEST_SERVER.minor} or later`;
  return info?.jetstream ? undefined : 'has JetStream turned off. Start it with --jetstream';
}

async function checked(nc: NatsConnection, where: string): Promise<NatsConnection> {
  const problem = whyUnfit(nc);
  if (!problem) return nc;
  await nc.close();
  throw new ParleyError('unavailable', `NATS at ${where} ${problem}.`);
}
