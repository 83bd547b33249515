import { JsonObject } from '@parley/protocol';
import { z } from 'zod';
import {
  choice,
  count,
  defaulted,
  duration,
  flag,
  list,
  named,
  numeric,
  refuser,
  section,
  suggest,
  text,
  url,
  variableName,
} from './settings.ts';

const PROVIDER_URLS = {
  anthropic: 'https://api.anthropic.com/v1',
  azure: undefined,
  ollama: 'http://127.0.0.1:11434/v1',
  openai: 'https://api.openai.com/v1',
  openrouter: 'https://openrouter.ai/api/v1',
};

/** SemStreams writes an unset choice as an empty text, and no limit as 0. */
const unlessBlank = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (value === '' ? undefined : value), schema.optional()).optional();
const limit = numeric(z.int().nonnegative())
  .transform((value) => value || undefined)
  .optional();

const price = numeric(z.number().nonnegative()).optional();

/** What an endpoint leaves out comes from `agentic_model.retry`. */
export const RetrySettings = section({
  /** Counting the first. */
  max_attempts: count.optional(),
  backoff: choice('exponential', 'linear').optional(),
  initial_delay: duration.optional(),
  max_delay: duration.optional(),
  /** The first wait after a 429 that names none. */
  rate_limit_delay: duration.optional(),
});

export const Endpoint = section({
  model: text,
  /** Supplies `url` when that is left out. */
  provider: unlessBlank(choice('anthropic', 'azure', 'ollama', 'openai', 'openrouter')),
  url: url(['http', 'https'], PROVIDER_URLS.ollama).optional(),
  /** Picks one of Azure's dated APIs. */
  api_version: text.optional(),
  api_key_env: variableName.optional(),
  api_key_file: text.optional(),
  /** The context window. */
  max_tokens: limit,
  /** What the request's body calls the limit on output. */
  max_tokens_field: choice('max_tokens', 'max_completion_tokens').optional(),
  stream: flag.default(false),
  /** Asks for token counts at the end of a stream. */
  include_usage: flag.default(true),
  supports_tools: flag.default(true),
  tool_format: unlessBlank(choice('anthropic', 'openai')),
  /** The provider may be handed an image's URL to fetch. */
  fetches_images: flag.optional(),
  reasoning_effort: unlessBlank(choice('none', 'low', 'medium', 'high')),
  /** Added to every request's body. */
  options: JsonObject.optional(),
  input_price_per_1m_tokens: price,
  output_price_per_1m_tokens: price,
  /** These two hold in each process. */
  requests_per_minute: limit,
  max_concurrent: limit,
  fallback: list(text).default([]),
  /** These three default to those of `agentic_model`. */
  retry: RetrySettings.optional(),
  timeout: duration.optional(),
  stream_idle_timeout: duration.optional(),
}).transform((endpoint, context) => {
  const refuse = refuser(context);
  const { provider, api_version, tool_format } = endpoint;
  const address = endpoint.url ?? (provider && PROVIDER_URLS[provider]) ?? '';

  if (provider === 'azure') {
    if (!address) refuse('url', 'is missing. Set it to your resource, like https://NAME.openai.azure.com');
    if (address.includes('/deployments/') && !api_version && !/[?&]api-version=./.test(address))
      refuse('api_version', 'is needed with the URL of a deployment. Set it, like 2024-10-21');
  } else {
    if (!address) refuse('url', 'is missing. Set it, or set provider');
    if (api_version) refuse('api_version', 'is for Azure. Set provider to azure, or remove it');
  }
  if (tool_format === 'anthropic' && provider !== 'anthropic' && provider !== 'openrouter') {
    const reason = "tools are sent in OpenAI's form, which those two translate";
    refuse('tool_format', `can be anthropic only if provider is anthropic or openrouter: ${reason}. Remove it`);
  }
  // A server inside the network would fetch whatever address a user or a partner wrote.
  const isHosted = provider === 'azure' || (provider !== undefined && provider !== 'ollama' && !endpoint.url);
  return { ...endpoint, url: address, fetches_images: endpoint.fetches_images ?? isHosted };
});
export type Endpoint = z.infer<typeof Endpoint>;

const Capability = section({
  preferred: list(text).refine((names) => names.length > 0, 'must name an endpoint'),
  fallback: list(text).default([]),
  /** Leaves out the endpoints that do not support tools. */
  requires_tools: flag.default(false),
  /** Shown at the start. */
  description: text.optional(),
});

export const ModelRegistry = section({
  endpoints: defaulted(named(Endpoint)),
  model_aliases: defaulted(named(text)),
  capabilities: defaulted(named(Capability)),
  defaults: defaulted(section({ model: text.optional(), capability: text.optional() })),
});
export type ModelRegistry = z.infer<typeof ModelRegistry>;

export function notAModel(name: string, known: Iterable<string>): string {
  const names = [...known];
  return `names ${name}, which is not a configured model. ${names.length ? suggest(name, names) : 'Add it to model_registry.endpoints'}`;
}
