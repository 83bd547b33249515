import { HTTP_CHANNEL, SLIM_CHANNEL } from '@parley/protocol';
import { z } from 'zod';
import {
  duration,
  explicit,
  list,
  longDuration,
  numeric,
  port,
  refuser,
  section,
  text,
  url,
  variableName,
} from './settings.ts';
import { TlsFiles } from './tls-files.ts';

const ChannelType = text
  .refine((type) => /^[\w.-]{1,64}$/.test(type), 'must be one channel type, like slack. Write several as [slack, web]')
  .refine(
    (type) => type !== HTTP_CHANNEL && type !== SLIM_CHANNEL,
    "is a type that Parley's own services speak for. Remove it",
  );

export const NatsSettings = section({
  /** Leave out for the embedded server. */
  url: explicit(
    list(url(['nats', 'tls'], 'nats://127.0.0.1:4222'))
      .refine((urls) => urls.length > 0, 'must name a server')
      .optional(),
  ),
  token_env: variableName.optional(),
  token_file: text.optional(),
  user: text.optional(),
  password_env: variableName.optional(),
  password_file: text.optional(),
  creds_file: text.optional(),
  /** Where `parley nats config` writes a login for each service and channel. */
  logins_dir: explicit(text.optional()),
  /** The channel types that get a login which can speak and hear for that type alone. */
  channels: list(ChannelType).default([]),
  tls: TlsFiles.optional(),
  /** How long the first connection is tried for. After it, reconnecting never gives up. */
  connect_timeout: duration.prefault('3s'),
  /** How long a killed process's messages wait before another takes them. */
  ack_wait: duration.refine((ms) => ms >= 1000, 'must be at least 1s').prefault('10s'),
  /** Unset, new streams and buckets keep 7 days on one replica, and existing ones stay as they are. */
  retention: longDuration.refine((ms) => ms >= 600_000, 'must be at least 10m').optional(),
  replicas: numeric(z.int().min(1).max(5)).optional(),
  /** The embedded server's port. Unset, a free one is picked and then kept. */
  port: port.optional(),
  /** The `nats-server` to run as the embedded server. */
  server_path: text.optional(),
}).superRefine((nats, context) => {
  const refuse = refuser(context);
  const given = (...keys: (keyof typeof nats)[]) => keys.filter((key) => nats[key] !== undefined);

  if (nats.url) {
    for (const key of given('port', 'server_path')) refuse(key, 'is for the embedded server. Remove it or nats.url');
    if (nats.channels.length && !nats.logins_dir)
      refuse('channels', 'needs nats.logins_dir on an external server. Set it');
  } else {
    const external = given(
      'token_env',
      'token_file',
      'user',
      'password_env',
      'password_file',
      'creds_file',
      'logins_dir',
      'tls',
    );
    for (const key of external) refuse(key, 'is for an external server. Set nats.url, or remove it');
    if ((nats.replicas ?? 1) > 1) refuse('replicas', 'needs a NATS cluster. Set nats.url, or remove it');
  }
  const [way, otherWay] = given('token_env', 'token_file', 'user', 'creds_file', 'logins_dir');
  if (otherWay) refuse(otherWay, `cannot be used with nats.${way}. Keep one of them`);
  if (Boolean(nats.user) !== Boolean(nats.password_env ?? nats.password_file)) {
    refuse('user', 'goes together with nats.password_env or nats.password_file. Set both or neither');
  }
});
export type NatsSettings = z.infer<typeof NatsSettings>;
