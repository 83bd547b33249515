import { configError, type Endpoint, type MeshConfig, readSecret } from '@parley/runtime';
import type { ModelSettings, Retry } from '../settings.ts';
import { type Dialect, firstDialect } from '../wire/dialect.ts';
import { type Client, openClient } from '../wire/open-client.ts';
import { Breaker } from './breaker.ts';
import { Gate } from './gate.ts';
import { type Slots, shareSlots } from './share-slots.ts';

export interface OpenEndpoint extends Endpoint, Client {
  name: string;
  /** Where it is in the configuration. */
  key: string;
  retry: Retry;
  timeout: number;
  /** The setting that `timeout` came from. */
  timeoutKey: string;
  stream_idle_timeout: number;
  /** What it is known to accept. */
  dialect: Dialect;
  breaker: Breaker;
  gate: Gate;
  slots: Slots;
}

/** Reads the API keys, and returns the endpoints of both sections by name. */
export function openEndpoints(mesh: MeshConfig, config: ModelSettings): Map<string, OpenEndpoint> {
  const endpoints = new Map<string, OpenEndpoint>();
  const newSlots = shareSlots(config.max_concurrent, mesh.model_registry.endpoints.size + config.endpoints.size);

  for (const [section, source] of Object.entries({ model_registry: mesh.model_registry, agentic_model: config })) {
    for (const [name, endpoint] of source.endpoints) {
      const key = `${section}.endpoints.${name}`;
      if (endpoints.has(name)) throw configError(mesh, key, 'is also in model_registry. Keep one of them');
      endpoints.set(name, {
        ...endpoint,
        ...openClient(endpoint, readSecret(mesh, `${key}.api_key`, endpoint.api_key_env, endpoint.api_key_file)),
        name,
        key,
        retry: { ...config.retry, ...endpoint.retry },
        timeout: endpoint.timeout ?? config.timeout,
        timeoutKey: `${endpoint.timeout ? key : 'agentic_model'}.timeout`,
        stream_idle_timeout: endpoint.stream_idle_timeout ?? config.stream_idle_timeout,
        dialect: firstDialect(endpoint),
        breaker: new Breaker(config.circuit_breaker),
        gate: new Gate(endpoint),
        slots: newSlots(),
      });
    }
  }
  return endpoints;
}
