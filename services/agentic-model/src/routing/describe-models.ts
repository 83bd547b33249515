import type { MeshConfig } from '@parley/runtime';
import type { Chains } from './link-chains.ts';

/** The lines that say, at the start, which model is the default and what each capability is served by. */
export function describeModels({ model_registry }: MeshConfig, chains: Chains): string[] {
  const usual = chains.find({})?.endpoints.map(({ model, url }) => `${model} at ${new URL(url).origin}`);
  const capabilities = [...chains.capabilities].map(([name, { endpoints }]) => {
    const description = model_registry.capabilities.get(name)?.description;
    return `for ${name}${description ? ` (${description})` : ''}: ${endpoints.map((each) => each.name).join(', then ')}`;
  });
  return [usual?.join(', then ') ?? 'no default: each request must name one', ...capabilities];
}
