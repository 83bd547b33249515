import { expect, test } from 'vitest';
import { endpointUrl } from './endpoint-url.ts';

const dated = { provider: 'azure', api_version: '2024-10-21' };

test.each([
  ['/v1/', {}, '/v1/models'],
  ['/v1/chat/completions?key=k', {}, '/v1/models?key=k'],
  ['', { provider: 'azure' }, '/openai/v1/models'],
  ['/openai/v1', { provider: 'azure' }, '/openai/v1/models'],
  ['', dated, '/openai/models?api-version=2024-10-21'],
  ['/openai/deployments/d/chat/completions', dated, '/openai/models?api-version=2024-10-21'],
])('the endpoint at "%s" with %j lists its models at %s', (path, settings, listed) => {
  const endpoint = { url: `https://models.example${path}`, model: 'd', ...settings };
  expect(endpointUrl(endpoint, 'models').href).toBe(`https://models.example${listed}`);
});
