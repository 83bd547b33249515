import { agenticModel } from '@parley/agentic-model';
import { tryParse } from '@parley/protocol';
import { type Config, type Endpoint, endpointUrl, httpClient, readSecret, settingsOf } from '@parley/runtime';
import { z } from 'zod';
import { type Finding, findingsOf, whyUnreached } from './finding.ts';

const PATIENCE_MS = 5000;

const Models = z.object({ data: z.array(z.object({ id: z.string() })) });

const { ok, unknown, warning, fault } = findingsOf('models');

/** Asks each endpoint for its list of models, which costs no tokens. */
export async function checkModels(config: Config): Promise<Finding[]> {
  const sections = {
    model_registry: config.model_registry,
    agentic_model: settingsOf(agenticModel, config),
  };
  const checks = Object.entries(sections).flatMap(([section, { endpoints }]) =>
    [...endpoints].map(([name, endpoint]) => checkModel(config, name, `${section}.endpoints.${name}`, endpoint)),
  );
  if (checks.length) return Promise.all(checks);
  return [
    warning(
      'No model is configured.',
      'Add one under model_registry.endpoints, unless the mesh is started with --model.',
    ),
  ];
}

function loginFor({ provider }: Endpoint, key: string | undefined) {
  if (!key) return {};
  if (provider === 'azure') return { 'api-key': key };
  // Anthropic lists its models only in its own API.
  if (provider === 'anthropic') return { 'x-api-key': key, 'anthropic-version': '2023-06-01' };
  return { authorization: `Bearer ${key}` };
}

async function checkModel(config: Config, name: string, setting: string, endpoint: Endpoint): Promise<Finding> {
  // A URL's query can hold a key, and so can a provider's words. Neither is shown.
  const url = endpointUrl(endpoint, 'models');
  const what = `${name} at ${url.origin}`;
  let key: string | undefined;
  try {
    key = readSecret(config, `${setting}.api_key`, endpoint.api_key_env, endpoint.api_key_file);
  } catch {
    const remedy = `Run parley doctor where agentic-model runs, with ${endpoint.api_key_env ?? endpoint.api_key_file}.`;
    return unknown(`${what} was not asked, because its API key cannot be read here.`, remedy);
  }

  let response: Response;
  try {
    const headers = { accept: 'application/json', 'user-agent': 'parley', ...loginFor(endpoint, key) };
    response = await httpClient({ maxBytes: 16 * 2 ** 20 })(url.href, headers, {
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
  } catch (error) {
    const reason = whyUnreached(error, PATIENCE_MS);
    return fault(`${what} cannot be reached (${reason}).`, `Start it, or check ${setting}.url.`);
  }

  const { status } = response;
  if (status === 401) return fault(`${what} refuses the API key.`, `Check ${setting}.api_key_env or api_key_file.`);
  if (status >= 500 && status !== 501)
    return fault(`${what} answers with HTTP ${status}.`, "Check the server's log, or the provider's status.");
  const listed = response.ok ? Models.safeParse(tryParse(await response.text())).data?.data : undefined;
  if (!listed)
    return unknown(`${what} answers, but gives no list of models (HTTP ${status}).`, 'Try it with parley send.');
  // On Azure, `model` names a deployment, which the list does not.
  if (endpoint.provider === 'azure') return ok(`${what} accepts the key.`);
  const spellings = [endpoint.model, `${endpoint.model}:latest`, `models/${endpoint.model}`];
  if (listed.some(({ id }) => spellings.includes(id))) return ok(`${what} has ${endpoint.model}.`);
  return warning(`${what} does not list ${endpoint.model}.`, `Install that model, or check ${setting}.model.`);
}
