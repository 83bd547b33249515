import { remoteSettings, setting } from '@parley/runtime';
import { z } from 'zod';

const { choice, duration, flag, numeric, section, text, url } = setting;

export const DirectorySettings = section({
  ...setting.consumerSettings,
  directory_url: setting.explicit(url(['http', 'https'], 'http://127.0.0.1:8888').optional()),
  backend: choice('agntcy_grpc', 'http').default('agntcy_grpc'),
  ...remoteSettings,
  /** The SPIFFE ID that a gRPC directory's certificate must hold, in place of its host name. */
  spiffe_id: url(['spiffe'], 'spiffe://example.org/dir').optional(),
  /** How often registrations are checked or renewed, and the longest pause between retries. */
  heartbeat_interval: duration.prefault('30s'),
  /** What an HTTP directory is asked for. A gRPC directory's records do not expire. */
  registration_ttl: duration.prefault('5m'),
  /** A failure is reported after this many retries. They go on all the same. */
  retry_count: numeric(z.int().nonnegative()).default(3),
  retry_delay: duration.prefault('1s'),
  timeout: duration.prefault('10s'),
  /** Has a gRPC directory tell its peers of each record. */
  announce: flag.default(true),
  deregister_on_shutdown: flag.default(true),
  /** Of the records of this mesh's own agents. It says which taxonomy their skills are from. */
  schema_version: choice('1.0.0', '1.1.0').default('1.0.0'),
  /** Where those records say that the agents are reached. */
  agent_url: url(['http', 'https'], 'https://agents.example.com').optional(),
  /** For a record in SemStreams' shape that has no skill of OASF 1.0. */
  fallback_skill: text.default('natural_language_processing/analytical_reasoning/problem_solving'),
  identity_provider: z.literal('local', { error: 'can only be local, which gives each agent a did:key' }).optional(),
  oasf_kv_bucket: setting.fixedName('OASF_RECORDS'),
}).superRefine(({ backend, heartbeat_interval, registration_ttl, spiffe_id, tls }, context) => {
  const refuse = setting.refuser(context);
  if (backend === 'http' && heartbeat_interval >= registration_ttl) {
    refuse('heartbeat_interval', 'must be shorter than registration_ttl, or registrations would lapse');
  }
  if (spiffe_id && (backend === 'http' || !tls?.ca_file))
    refuse('spiffe_id', 'needs backend agntcy_grpc, and tls.ca_file');
});
export type DirectorySettings = z.infer<typeof DirectorySettings>;
