import type { z } from 'zod';
import { Agent } from './agent-settings.ts';
import { IdentitySettings } from './identity-settings.ts';
import { ModelRegistry } from './model-registry.ts';
import { NatsSettings } from './nats-settings.ts';
import {
  choice,
  classification,
  defaulted,
  duration,
  explicit,
  named,
  port,
  section,
  text,
  variableName,
} from './settings.ts';
import { TracingSettings } from './tracing-settings.ts';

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
