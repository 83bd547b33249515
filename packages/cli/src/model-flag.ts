import { ParleyError } from '@parley/protocol';
import { type Config, Endpoint } from '@parley/runtime';

/** Makes the model of `--model PROVIDER:NAME` the default. Each provider's usual environment variables apply. */
export function withModel(config: Config, flag: string): Config {
  const [, written = '', model] = flag.match(/^([^:]+):(.+)$/) ?? [];
  const provider = written.toLowerCase();
  const { OLLAMA_HOST, OPENAI_BASE_URL, OPENAI_API_KEY } = process.env;
  const refuse = (problem: string) => new ParleyError('invalid_config', `--model ${flag} ${problem}.`);

  if (provider !== 'ollama' && provider !== 'openai') throw refuse('is not understood. Use ollama:NAME or openai:NAME');
  if (provider === 'openai' && !OPENAI_API_KEY?.trim()) throw refuse('needs an API key. Export OPENAI_API_KEY');
  const address =
    provider === 'openai'
      ? { url: OPENAI_BASE_URL || undefined, api_key_env: 'OPENAI_API_KEY' }
      : { url: OLLAMA_HOST ? ollamaUrl(OLLAMA_HOST) : undefined };
  const endpoint = Endpoint.safeParse({ provider, model, stream: true, ...address }).data;
  if (!endpoint)
    throw refuse(`has no usable address. Fix ${provider === 'openai' ? 'OPENAI_BASE_URL' : 'OLLAMA_HOST'}`);

  const registry = config.model_registry;
  const endpoints = new Map([...registry.endpoints, [flag, endpoint]]);
  return { ...config, model_registry: { ...registry, endpoints, defaults: { model: flag } } };
}

/** Ollama takes a URL, or a bare host with or without its port. */
function ollamaUrl(host: string): string {
  const base = host.includes('://') ? host : `http://${host}${/:\d+$/.test(host) ? '' : ':11434'}`;
  return `${base.replace(/(\/v1)?\/*$/, '')}/v1`;
}
