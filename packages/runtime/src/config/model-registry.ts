import { JsonObject } from '@parley/protocol';
import type { z } from 'zod';
import { choice, defaulted, flag, named, section, suggest, text, url, variableName } from './settings.ts';

const PROVIDER_URLS = {
  anthropic: 'https://api.anthropic.com/v1',
  ollama: 'http://127.0.0.1:11434/v1',
  openai: 'https://api.openai.com/v1',
  openrouter: 'https://openrouter.ai/api/v1',
};

export const Endpoint = section({
  model: text,
  /** Supplies `url` when that is left out. */
  provider: choice('anthropic', 'ollama', 'openai', 'openrouter').optional(),
  url: url(['http', 'https'], PROVIDER_URLS.ollama).optional(),
  api_key_env: variableName.optional(),
  api_key_file: text.optional(),
  stream: flag.default(false),
  supports_tools: flag.default(true),
  reasoning_effort: choice('none', 'low', 'medium', 'high').optional(),
  /** Added to every request's body. */
  options: JsonObject.optional(),
}).transform((endpoint, context) => {
  const address = endpoint.url ?? (endpoint.provider && PROVIDER_URLS[endpoint.provider]);
  if (!address) context.addIssue({ code: 'custom', path: ['url'], message: 'is missing. Set it, or set provider' });
  return { ...endpoint, url: address ?? '' };
});
export type Endpoint = z.infer<typeof Endpoint>;

export const ModelRegistry = section({
  endpoints: defaulted(named(Endpoint)),
  model_aliases: defaulted(named(text)),
  defaults: defaulted(section({ model: text.optional() })),
});
export type ModelRegistry = z.infer<typeof ModelRegistry>;

export function notAModel(name: string, known: Iterable<string>): string {
  const names = [...known];
  return `names ${name}, which is not a configured model. ${names.length ? suggest(name, names) : 'Add it to model_registry.endpoints'}`;
}
