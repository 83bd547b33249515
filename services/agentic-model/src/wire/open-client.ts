import { type Endpoint, endpointUrl, type HttpReply, httpSender } from '@parley/runtime';

const send = httpSender({ maxBytes: 64 * 2 ** 20 });

export interface Client {
  /** Not through the client of `openai`, which costs a seventh of a turn's CPU and fills headers from the environment. */
  post(body: object, signal: AbortSignal): Promise<HttpReply>;
  /** Takes the API key, and whatever the URL's query holds, out of a provider's words. */
  redact(text: string): string;
}

export function openClient(endpoint: Endpoint, apiKey: string | undefined): Client {
  const url = endpointUrl(endpoint, 'chat/completions');
  const login = endpoint.provider === 'azure' ? { 'api-key': apiKey } : { authorization: `Bearer ${apiKey}` };
  const headers = {
    'content-type': 'application/json',
    accept: 'application/json, text/event-stream',
    'user-agent': 'parley',
    ...(apiKey && login),
  };
  const post: Client['post'] = (body, signal) =>
    send(url.href, headers, { method: 'POST', body: JSON.stringify(body), signal });

  const secrets = secretsOf(url, apiKey);
  return { post, redact: (text) => secrets.reduce((rest, secret) => rest.replaceAll(secret, '[key]'), text) };
}

/** Every spelling of them, longest first, because one may hold another. */
function secretsOf(url: URL, apiKey: string | undefined): string[] {
  const inQuery = [...url.searchParams].flatMap(([name, value]) => (name === 'api-version' ? [] : [value || name]));
  const asWritten = url.search.split(/[?&]/).flatMap((pair) => pair.match(/^(?!api-version=)[^=]*=(.+)/)?.[1] ?? []);
  return [apiKey ?? [], [...inQuery, ...asWritten].filter(({ length }) => length > 3)]
    .flat()
    .flatMap((secret) => [secret, encodeURIComponent(secret)])
    .sort((a, b) => b.length - a.length);
}
