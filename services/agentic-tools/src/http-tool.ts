import { asText } from '@parley/protocol';
import {
  ConnectionLost,
  configError,
  type ErrorKind,
  MAX_RESULT_BYTES,
  type MeshConfig,
  ToolFailure,
} from '@parley/runtime';
import { networkFault } from './network-fault.ts';
import { Secrets } from './secrets.ts';
import type { HttpToolSettings } from './settings.ts';
import type { SourcedTool, ToolSource } from './tool-source.ts';

/** `{name}`, as it stands in a parsed URL's path. */
const PLACEHOLDER = /%7B([\w-]+)%7D/g;

const KINDS: Record<number, ErrorKind> = {
  400: 'invalid_args',
  401: 'permission',
  403: 'permission',
  404: 'not_found',
  422: 'invalid_args',
};

/** A tool whose every call is one HTTP request. */
export function httpTool(name: string, settings: HttpToolSettings, timeout: number, mesh: MeshConfig): ToolSource {
  const key = `http_tools.${name}`;
  const { description, parameters, method } = settings;
  for (const [, placeholder] of new URL(settings.url).pathname.matchAll(PLACEHOLDER)) {
    if (Array.isArray(parameters.required) && parameters.required.includes(placeholder)) continue;
    throw configError(mesh, `agentic_tools.${key}.url`, `has {${placeholder}}. List it under parameters.required`);
  }
  const secrets = new Secrets(mesh, `agentic_tools.${key}`);
  const fixedHeaders = secrets.headers(settings);

  const run: SourcedTool['run'] = async (given, { signal, idempotencyKey }) => {
    const { url, body } = requestFor(settings, given);
    const headers = {
      ...(body && { 'content-type': 'application/json' }),
      ...fixedHeaders,
      'idempotency-key': idempotencyKey,
    };
    const init = { method: method.toUpperCase(), headers, body, signal };
    const { status, text } = await send(url, init, secrets).catch(explain);

    if (status < 300) return text;
    if (status < 400) throw new ToolFailure('external', `HTTP ${status}: the redirect was not followed.`);
    if (status === 502 || status === 504) {
      throw new ConnectionLost(`a gateway lost the tool's answer (HTTP ${status})`, { mayHaveRun: true });
    }
    throw new ToolFailure(KINDS[status] ?? 'external', `HTTP ${status}: ${text.slice(0, 4000)}`);
  };

  const repeatable = settings.repeatable ?? method === 'get';
  const timeoutMs = settings.timeout ?? timeout;
  return {
    key,
    tools: [{ name, description, parameters: { type: 'object', ...parameters }, repeatable, timeoutMs, run }],
  };
}

/** Arguments fill the path's placeholders. The rest are the query of a GET or DELETE, and otherwise the body. */
function requestFor({ url: written, method }: HttpToolSettings, given: Record<string, unknown>) {
  const url = new URL(written);
  const rest = new Map(Object.entries(given));
  url.pathname = url.pathname.replace(PLACEHOLDER, (_, name: string) => {
    const value = asText(given[name]);
    if (/^\.*$/.test(value)) throw new ToolFailure('invalid_args', `${name} must not be empty or only dots.`);
    rest.delete(name);
    return encodeURIComponent(value.toWellFormed());
  });
  if (method !== 'get' && method !== 'delete') return { url, body: JSON.stringify(Object.fromEntries(rest)) };

  for (const [name, value] of rest) {
    if (url.searchParams.has(name)) throw new ToolFailure('invalid_args', `${name} is fixed. Leave it out.`);
    for (const each of [value ?? []].flat()) url.searchParams.append(name, asText(each));
  }
  return { url };
}

async function send(url: URL, init: RequestInit, secrets: Secrets): Promise<{ status: number; text: string }> {
  const response = await fetch(url, { ...init, redirect: 'manual' });
  return { status: response.status, text: secrets.hide(await textOf(response)) };
}

async function textOf({ body, headers }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_RESULT_BYTES) {
      throw new ToolFailure('external', `the tool ran, but its reply is above the limit of ${MAX_RESULT_BYTES} bytes.`);
    }
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const type = headers.get('content-type') ?? 'unknown type';
  try {
    return new TextDecoder(type.match(/charset="?([\w-]+)/i)?.[1], { fatal: true }).decode(bytes);
  } catch {
    return `[A reply (${type}, ${size} bytes) that cannot be shown as text.]`;
  }
}

function explain(error: unknown): never {
  if (error instanceof ToolFailure) throw error;
  const { reason, mayHaveArrived } = networkFault(error);
  if (mayHaveArrived)
    throw new ConnectionLost(`the connection was lost during the call (${reason})`, { mayHaveRun: true });
  throw new ToolFailure('network', `the call was not run, because its server cannot be reached (${reason}).`);
}
