import { asText, covers, HTTP_CHANNEL, isObject, SLIM_CHANNEL } from '@parley/protocol';
import { z } from 'zod';
import { IdentitySettings } from './identity-settings.ts';
import { ModelRegistry } from './model-registry.ts';
import {
  choice,
  classification,
  count,
  defaulted,
  duration,
  explicit,
  flag,
  list,
  longDuration,
  named,
  numeric,
  port,
  section,
  text,
  url,
  variableName,
} from './settings.ts';
import { TracingSettings } from './tracing-settings.ts';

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
  tls: section({ ca_file: text.optional(), cert_file: text.optional(), key_file: text.optional() }).optional(),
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
  const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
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

const oasfName = text
  .refine(
    (name) => /^[a-z0-9_]+(\/[a-z0-9_]+)+$/.test(name.toLowerCase()),
    'must be a whole OASF name below a category, with its slashes. Your own words go under capabilities',
  )
  .transform((name) => name.toLowerCase());

/** Written as a name, a number, or both. */
const OasfClass = z.preprocess(
  (value) => {
    if (isObject(value)) return value;
    return /^\s*\d+\s*$/.test(asText(value)) ? { id: value } : { name: value };
  },
  section({ id: numeric(z.int().min(100)).optional(), name: oasfName.optional() }).refine(
    ({ id, name }) => id ?? name,
    'needs a name or an id',
  ),
);

const Agent = section({
  description: text.optional(),
  /** What it can do, in OASF's terms and in the organisation's own. A task's `target_capabilities` goes by both. */
  skills: list(OasfClass).default([]),
  capabilities: list(text).default([]),
  domains: list(OasfClass).default([]),
  /** Lists it in the directory and on the public agent card. */
  publish: flag.default(false),
  version: z
    .string({ error: 'must be in quotes, because YAML reads 1.10 as the number 1.1' })
    .pipe(text as z.ZodType<string, string>)
    .default('1.0.0'),
  prompt: text.optional(),
  /** Of its prompt, and so the least that its loops carry. */
  classification: explicit(classification.optional()),
  model: text.optional(),
  /** Patterns for the tools that it may use. Unset, it is offered only those that its task defines. */
  tools: list(text).optional(),
  /** Patterns for the tools whose calls wait for a person. */
  approval_required: explicit(list(text).default([])),
  /** The agents that it may hand a sub-task to. */
  delegates: list(text).default([]),
  /** These two default to those of `agentic_loop`. */
  max_iterations: count.optional(),
  timeout: duration.optional(),
  /** Tokens in and out, and cost, of one loop with its sub-tasks. */
  max_tokens: count.optional(),
  max_cost: numeric(z.number().positive()).optional(),
}).refine(({ publish, description, skills }) => !publish || (description && skills.length), {
  path: ['publish'],
  error: 'needs a description and at least one of skills. Add them',
});
export type Agent = z.infer<typeof Agent>;

/** The sections that belong to no single service. */
export const meshSections = {
  org: defaulted(
    section({
      id: text.default('local'),
      /** Where the organisation's keys are. Unset, they are generated into the data directory. */
      keys_dir: explicit(text.optional()),
    }),
  ),
  /** The folder of partners, contracts and sharing rules. Unset, it is `policy`, beside the configuration. */
  policy: defaulted(section({ dir: explicit(text.optional()) })),
  nats: defaulted(NatsSettings),
  http: defaulted(
    section({
      host: text.default('127.0.0.1'),
      port: port.default(8420),
      /** What signs bearer tokens. Unset, it is generated into the data directory. */
      token_secret_env: variableName.optional(),
      token_secret_file: text.optional(),
      /** Serves HTTPS. `client_ca_file` vouches for workloads' certificates. */
      tls: explicit(section({ cert_file: text, key_file: text, client_ca_file: text.optional() }).optional()),
    }),
  ),
  identity: defaulted(IdentitySettings),
  /** `lenient` matches more people by their details, and can take one for a twin who is not a subject. */
  subjects: defaulted(section({ matching: choice('strict', 'lenient').default('strict') })),
  log: defaulted(section({ level: choice('debug', 'info', 'warn', 'error', 'silent').default('info') })),
  /** Unset, no trace is recorded. */
  tracing: TracingSettings.optional(),
  /** How long running work may go on after SIGTERM. What is cut off then is taken up again later. */
  shutdown_timeout: duration.prefault('8s'),
  /** How sensitive tools' results are, by pattern of their names, whoever serves them. */
  tool_classification: explicit(defaulted(named(classification))),
  model_registry: defaulted(ModelRegistry),
  agents: defaulted(named(Agent)).transform(
    (agents) => new Map<string, Agent>([['general', Agent.parse({ tools: '*' })], ...agents]),
  ),
};

export type MeshConfig = z.infer<z.ZodObject<typeof meshSections>> & {
  /** Absent when everything is at its default. */
  file?: string;
  dataDir: string;
};

/** The roles that SemStreams producers send. Each runs as `general` unless an agent has its name. */
const STOCK_ROLES = ['architect', 'editor', 'qualifier', 'developer', 'reviewer'];

export function agentFor({ agents }: Pick<MeshConfig, 'agents'>, role: string): Agent | undefined {
  return agents.get(role) ?? (STOCK_ROLES.includes(role) ? agents.get('general') : undefined);
}

/** The first of `roles` whose agent has every one of the capabilities. */
export function agentWith(mesh: Pick<MeshConfig, 'agents'>, roles: string[], wanted: string[]): string | undefined {
  return roles.find((role) => {
    const { skills = [], capabilities = [] } = agentFor(mesh, role) ?? {};
    return wanted.every((each) => covers([...skills, ...capabilities.map((name) => ({ name }))], each));
  });
}
