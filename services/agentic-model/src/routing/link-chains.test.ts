import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadConfig } from '@parley/runtime';
import { afterAll, expect, test } from 'vitest';
import { ModelSettings } from '../settings.ts';
import { checkPrices } from './check-prices.ts';
import { linkChains } from './link-chains.ts';
import { openEndpoints } from './open-endpoints.ts';

const dir = mkdtempSync(join(tmpdir(), 'parley-test-'));
afterAll(() => rmSync(dir, { recursive: true }));

const local = { provider: 'ollama', model: 'm' };
const priced = { ...local, input_price_per_1m_tokens: 1, output_price_per_1m_tokens: 0 };

function chainsOf({ agents = {}, a = {}, ...registry }) {
  const file = join(dir, 'parley.json');
  const endpoints = { a: { ...priced, ...a }, b: local };
  writeFileSync(file, JSON.stringify({ agents, model_registry: { endpoints, defaults: { model: 'a' }, ...registry } }));
  const mesh = loadConfig({ file, sections: { agentic_model: ModelSettings } });
  const chains = linkChains(mesh, mesh.agentic_model, openEndpoints(mesh, mesh.agentic_model));
  checkPrices(mesh, chains);
  return (model) => chains.resolve({ model }).endpoints.map(({ name }) => name);
}

test('no name gets the default capability, and an unknown name the default model', () => {
  const capabilities = { chat: { preferred: 'b', fallback: 'a' } };
  const both = chainsOf({ capabilities, defaults: { model: 'a', capability: 'chat' } });
  expect([undefined, 'default', 'other'].map(both)).toEqual([['b', 'a'], ['b', 'a'], ['a']]);
  expect(chainsOf({ capabilities, defaults: { capability: 'chat' } })('other')).toEqual(['b', 'a']);
  expect(() => chainsOf({ defaults: {} })('other')).toThrow('No endpoint is called other');
});

test("SemStreams' empty values are accepted, and so is a max_cost that has its prices", () => {
  const a = { provider: '', url: 'http://127.0.0.1/v1', tool_format: 'openai', max_tokens: 0, max_concurrent: 0 };
  expect(chainsOf({ a, agents: { general: { max_cost: 1 } } })('a')).toEqual(['a']);
});

const capped = { general: { max_cost: 1 } };
const unpriced = 'agents.general.max_cost needs the prices of the model b';

test.each([
  [{ a: { fallback: 'c' } }, 'endpoints.a.fallback names c'],
  [{ capabilities: { x: { preferred: [] } } }, 'capabilities.x.preferred must name an endpoint'],
  [{ capabilities: { x: { preferred: 'a', fallback: 'c' } } }, 'capabilities.x.fallback names c'],
  [{ a: { supports_tools: false }, capabilities: { x: { preferred: 'a', requires_tools: true } } }, 'x requires tools'],
  [{ defaults: { capability: 'a' } }, 'defaults.capability names a, which is not a capability'],
  [{ a: { provider: 'azure' } }, 'a.url is missing. Set it to your resource'],
  [{ a: { provider: 'azure', url: 'http://127.0.0.1/openai/deployments/d' } }, 'a.api_version is needed'],
  [{ a: { api_version: '2024-10-21' } }, 'a.api_version is for Azure'],
  [{ a: { tool_format: 'anthropic' } }, 'a.tool_format can be anthropic only if'],
  [{ agents: { general: { max_cost: 1, model: 'b' } } }, unpriced],
  [{ agents: capped, a: { fallback: 'b' } }, unpriced],
  [{ agents: capped, capabilities: { summarization: { preferred: 'b' } } }, unpriced],
  [{ agents: { general: { max_cost: 1, delegates: 'clerk' }, clerk: { model: 'b' } } }, unpriced],
])('%j is refused', (config, mistake) => {
  expect(() => chainsOf(config)).toThrow(mistake);
});
