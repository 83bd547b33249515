import { type AgentRequest, ParleyError } from '@parley/protocol';
import { configError, type MeshConfig, notAModel } from '@parley/runtime';
import type { ModelSettings } from '../settings.ts';
import type { OpenEndpoint } from './open-endpoints.ts';

/** The endpoints that a request may go to, in the order in which they are tried. */
export interface Chain {
  endpoints: OpenEndpoint[];
  /** The smallest that is known, so that a conversation still fits after a fallback. */
  context_window?: number;
}

/** Checks every name in the registry, and works out the chain that each one stands for. */
export function linkChains(mesh: MeshConfig, config: ModelSettings, endpoints: Map<string, OpenEndpoint>) {
  const registry = mesh.model_registry;
  function lookUp<T>(key: string, name: string, among: Map<string, T>): T {
    const found = among.get(name);
    if (!found) throw configError(mesh, key, notAModel(name, among.keys()));
    return found;
  }

  const named = new Map(endpoints);
  for (const [section, source] of Object.entries({ model_registry: registry, agentic_model: config })) {
    for (const [alias, target] of source.model_aliases) {
      const key = `${section}.model_aliases.${alias}`;
      if (named.has(alias)) throw configError(mesh, key, 'is already the name of an endpoint or alias. Rename it');
      named.set(alias, lookUp(key, target, endpoints));
    }
  }

  function withFallbacks(first: OpenEndpoint[]): OpenEndpoint[] {
    const all = new Set(first);
    for (const { key, fallback } of all) for (const name of fallback) all.add(lookUp(`${key}.fallback`, name, named));
    return [...all];
  }

  const capabilities = new Map<string, Chain>();
  for (const [name, capability] of registry.capabilities) {
    const key = `model_registry.capabilities.${name}`;
    const listed = (['preferred', 'fallback'] as const).flatMap((list) =>
      capability[list].map((each) => lookUp(`${key}.${list}`, each, named)),
    );
    const able = withFallbacks(listed).filter(({ supports_tools }) => supports_tools || !capability.requires_tools);
    if (able.length === 0)
      throw configError(mesh, key, 'requires tools, which none of its endpoints supports. Add one');
    capabilities.set(name, chainOf(able));
  }

  const own = [...named].map(([name, endpoint]) => [name, chainOf(withFallbacks([endpoint]))] as const);
  const byName = new Map([...own, ...capabilities]);
  for (const [role, { model }] of mesh.agents) if (model) lookUp(`agents.${role}.model`, model, byName);

  const { model, capability } = registry.defaults;
  if (capability && !capabilities.has(capability)) {
    const problem = `names ${capability}, which is not a capability. Add it to model_registry.capabilities`;
    throw configError(mesh, 'model_registry.defaults.capability', problem);
  }
  const [only = 'default'] = endpoints.size === 1 ? endpoints.keys() : [];
  const defaultModel = model ? lookUp('model_registry.defaults.model', model, byName) : undefined;
  const defaultCapability = capability ? capabilities.get(capability) : undefined;
  const ifUnknown = defaultModel ?? defaultCapability ?? byName.get('default') ?? byName.get(only);

  function find({ model = 'default', capability }: Pick<AgentRequest, 'model' | 'capability'>): Chain | undefined {
    const asked = capability ? capabilities.get(capability) : undefined;
    return asked ?? (model === 'default' ? defaultCapability : byName.get(model)) ?? ifUnknown;
  }

  return {
    capabilities,
    find,
    resolve(request: AgentRequest): Chain {
      const chain = find(request);
      if (chain) return chain;
      const problem = `No endpoint is called ${request.model ?? 'default'}, and there is no default`;
      const remedy = 'Name a configured endpoint, or set model_registry.defaults.model';
      throw new ParleyError('model_not_found', `${problem}. ${remedy}.`);
    },
  };
}
export type Chains = ReturnType<typeof linkChains>;

function chainOf(endpoints: OpenEndpoint[]): Chain {
  const windows = endpoints.flatMap(({ max_tokens }) => max_tokens ?? []);
  return { endpoints, context_window: windows.length ? Math.min(...windows) : undefined };
}
