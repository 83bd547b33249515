import { isObject, reasonOf } from '@parley/protocol';

/** These come before any of a request is sent. */
const NOT_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$|CERT|UNABLE_TO_VERIFY/;

/** Why a `fetch` failed, and whether the server can have got the request. */
export function networkFault(error: unknown): { reason: string; mayHaveArrived: boolean } {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  const code = isObject(cause) && typeof cause.code === 'string' ? cause.code : undefined;
  return { reason: code ?? reasonOf(cause), mayHaveArrived: !NOT_CONNECTED.test(code ?? '') };
}
