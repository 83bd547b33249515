import { A2AError, toJsonRpcError } from '@a2a-js/sdk/errors';

const INTERNAL_ERROR = -32603;

/** Whether it is an error that A2A defines for a request, and not a failure of whoever serves it. */
export const isRefusal = (error: unknown): error is A2AError =>
  error instanceof A2AError && toJsonRpcError(error).code !== INTERNAL_ERROR;
