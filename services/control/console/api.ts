import { setToken, token } from './session.ts';

export class ApiError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

interface Call {
  method?: string;
  body?: object;
  signal?: AbortSignal;
}

async function send(path: string, { body, method = body ? 'POST' : 'GET', signal }: Call): Promise<Response> {
  const sent = token();
  const init = { method, signal, body: body && JSON.stringify(body), headers: { authorization: `Bearer ${sent}` } };
  const response = await fetch(path, init).catch((error) => {
    throw signal?.aborted ? error : new ApiError('unavailable', 'Parley cannot be reached. Check that it is running.');
  });
  if (response.ok) return response;
  const { code = 'unavailable', content = `Parley answered ${response.status}. Try again.` } = await response
    .json()
    .catch(() => ({}));
  if ((response.status === 401 || code === 'revoked') && token() === sent) setToken(undefined, content);
  throw new ApiError(code, content);
}

/** A path's parts are encoded, so that an id stays one part. */
const pathTo =
  (service: string) =>
  (fixed: TemplateStringsArray, ...parts: (string | number)[]) =>
    service + String.raw(fixed, ...parts.map(encodeURIComponent));
export const dispatch = pathTo('agentic-dispatch');
export const control = pathTo('control');

export const api = async <T>(path: string, call: Call = {}): Promise<T> => (await send(path, call)).json();

/** Server-sent events. `EventSource` cannot send a token. */
export async function* events<T>(path: string, call: Call): AsyncGenerator<[name: string, data: T]> {
  const reader = (await send(path, call)).body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; reader; ) {
    const { value, done } = await reader.read();
    if (done) return;
    const blocks = (rest + value).split('\n\n');
    rest = blocks.pop() ?? '';
    for (const block of blocks) {
      const field = (name: string) =>
        block
          .split('\n')
          .find((line) => line.startsWith(`${name}:`))
          ?.slice(name.length + 1)
          .trim();
      const name = field('event');
      const data = field('data');
      if (name && data) yield [name, JSON.parse(data)];
    }
  }
}
