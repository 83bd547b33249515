import { ParleyError } from '@parley/protocol';
import { configError, type Endpoint, type MeshConfig, notAModel, readSecret } from '@parley/runtime';
import OpenAI from 'openai';
import { httpFetch } from './http-fetch.ts';
import type { ModelSettings } from './settings.ts';

export interface OpenEndpoint extends Endpoint {
  name: string;
  client: OpenAI;
  /** Takes the API key out of a provider's words. */
  redact(text: string): string;
}

/** Checks the registry, reads the API keys, and returns the endpoints by name with the rule that picks one. */
export function openEndpoints(mesh: MeshConfig, config: ModelSettings) {
  const sources = { model_registry: mesh.model_registry, agentic_model: config };
  const endpoints = new Map<string, OpenEndpoint>();
  for (const [section, source] of Object.entries(sources)) {
    for (const [name, endpoint] of source.endpoints) {
      const key = `${section}.endpoints.${name}`;
      if (endpoints.has(name)) throw configError(mesh, key, 'is also in model_registry. Keep one of them');
      endpoints.set(
        name,
        open(name, endpoint, readSecret(mesh, `${key}.api_key`, endpoint.api_key_env, endpoint.api_key_file)),
      );
    }
  }

  const byName = new Map(endpoints);
  const lookUp = (key: string, name: string, among: Map<string, OpenEndpoint>) => {
    const endpoint = among.get(name);
    if (!endpoint) throw configError(mesh, key, notAModel(name, among.keys()));
    return endpoint;
  };
  for (const [section, source] of Object.entries(sources)) {
    for (const [alias, target] of source.model_aliases) {
      const key = `${section}.model_aliases.${alias}`;
      if (byName.has(alias)) throw configError(mesh, key, 'is already the name of an endpoint or alias. Rename it');
      byName.set(alias, lookUp(key, target, endpoints));
    }
  }
  for (const [role, { model }] of mesh.agents) if (model) lookUp(`agents.${role}.model`, model, byName);

  const { model } = mesh.model_registry.defaults;
  const [only] = endpoints.size === 1 ? endpoints.values() : [];
  const fallback = model ? lookUp('model_registry.defaults.model', model, byName) : (byName.get('default') ?? only);

  return {
    fallback,
    resolve(name = 'default'): OpenEndpoint {
      const endpoint = (name === 'default' ? undefined : byName.get(name)) ?? fallback;
      if (endpoint) return endpoint;
      const remedy = 'Name a configured endpoint, or set model_registry.defaults.model';
      throw new ParleyError('model_not_found', `No endpoint is called ${name}, and there is no default. ${remedy}.`);
    },
  };
}

function open(name: string, endpoint: Endpoint, apiKey: string | undefined): OpenEndpoint {
  const url = new URL(endpoint.url);
  const client = new OpenAI({
    baseURL: url.origin + url.pathname.replace(/(\/chat\/completions)?\/*$/, ''),
    defaultQuery: Object.fromEntries(url.searchParams),
    // Each of these would otherwise be read from the environment, and sent to an endpoint that it is not for.
    apiKey: apiKey ?? 'none',
    organization: null,
    project: null,
    defaultHeaders: apiKey ? {} : { Authorization: null },
    fetch: httpFetch,
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: 'off',
  });
  return { ...endpoint, name, client, redact: (text) => (apiKey ? text.replaceAll(apiKey, '[key]') : text) };
}
