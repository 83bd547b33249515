import { hash } from 'node:crypto';

/**
 * Makes an outside id safe as one subject token or key part. Letters, digits, `_` and `-` stay; every other UTF-8 byte
 * becomes `=XX`. Two different ids never share a result.
 */
export function encodeId(id: string): string {
  return id.replace(/[^A-Za-z0-9_-]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '=$&'));
}

/** The id that `encodeId` turned into this token. Any other token is returned as it is. */
export function decodeId(token: string): string {
  const id = token.replace(/(?:=[0-9A-F]{2})+/g, (run) => Buffer.from(run.replaceAll('=', ''), 'hex').toString());
  return encodeId(id) === token ? id : token;
}

/** Whether the text can stand in a subject unencoded: no wildcard, white space, control character or empty token. */
export function fitsSubject(text: string): boolean {
  return text.split('.').every((token) => /^[^\s*>\p{Cc}]+$/u.test(token));
}

/** A UUID (version 8) that depends on its causes alone, so that a repeated step makes the same id. */
export function deriveId(...causes: (string | number | undefined)[]): string {
  const hex = hash('sha256', JSON.stringify(causes));
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(12, 15)}-a${hex.slice(15, 18)}-${hex.slice(18, 30)}`;
}

const REQUEST_MARK = ':req:';

export function requestIdOf(loopId: string, step: number): string {
  return `${loopId}${REQUEST_MARK}${step}`;
}

export function loopIdOf(requestId: string): string | undefined {
  const end = requestId.lastIndexOf(REQUEST_MARK);
  return end > 0 ? requestId.slice(0, end) : undefined;
}

const CALL_MARK = ':call:';

/** A call's id names its loop, because a tool need send nothing else back. It is safe in a subject as it is. */
export function callIdOf(loopId: string, step: number, ordinal: number): string {
  return `${encodeId(loopId)}${CALL_MARK}${step}:${ordinal}`;
}

export function loopIdOfCall(callId: string): string | undefined {
  const end = callId.indexOf(CALL_MARK);
  return end > 0 ? decodeId(callId.slice(0, end)) : undefined;
}
