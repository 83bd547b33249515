import type { Endpoint } from './model-registry.ts';

/** Where an endpoint serves one of OpenAI's routes. Its `url` may be the API's root, an Azure resource or the chat route. */
export function endpointUrl(endpoint: Endpoint, route: 'chat/completions' | 'models'): URL {
  const url = new URL(endpoint.url);
  if (endpoint.api_version) url.searchParams.set('api-version', endpoint.api_version);
  let root = url.pathname.replace(/(\/chat\/completions)?\/*$/, '');
  if (endpoint.provider === 'azure') {
    const api = url.searchParams.has('api-version') ? `deployments/${encodeURIComponent(endpoint.model)}` : 'v1';
    if (root === '' || root.endsWith('/openai')) root = `${root || '/openai'}/${api}`;
    // The list belongs to the resource, and not to one of its deployments.
    if (route === 'models') root = root.replace(/\/deployments\/.*/, '');
  }
  url.pathname = `${root}/${route}`;
  return url;
}
