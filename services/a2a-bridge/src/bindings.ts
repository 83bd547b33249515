import { A2A_CONTENT_TYPE } from '@a2a-js/sdk';
import { restStatusFor, toJsonRpcError, toRestErrorBody } from '@a2a-js/sdk/errors';

export type Json = Record<string, unknown>;
type Answer = { result?: unknown; error?: unknown };

/** How one of A2A's two HTTP bindings words things. Both go through the SDK's JSON-RPC handler. */
export interface Binding {
  contentType: string;
  request(body: Json): Json;
  answer(answer: Answer): unknown;
  failure(error: Error, id: unknown): [body: object, status: number];
}

export const JSON_RPC: Binding = {
  contentType: 'application/json',
  request: (body) => body,
  answer: (answer) => answer,
  failure: (error, id = null) => [{ jsonrpc: '2.0', id, error: toJsonRpcError(error) }, 200],
};

export const rest = (method: string, params: Json): Binding => ({
  contentType: A2A_CONTENT_TYPE,
  request: (body) => ({ jsonrpc: '2.0', id: 0, method, params: { ...body, ...params } }),
  answer: ({ result }) => result,
  failure: (error) => [toRestErrorBody(error, restStatusFor(error)), restStatusFor(error)],
});
