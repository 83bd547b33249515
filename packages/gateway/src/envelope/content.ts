import { hash, randomBytes } from 'node:crypto';
import { isObject, ParleyError, parseJson } from '@parley/protocol';
import type { Data } from '../checks/share.ts';

export const digestOf = (content: string | Uint8Array) => hash('sha256', content, 'base64url');

/** The digest travels in the open, and the salt keeps a guess at the data from being tested against it. */
export function writeContent(data: Data, proofs?: object, traceparent?: string): { text: string; digest: string } {
  const text = JSON.stringify({ salt: randomBytes(16).toString('base64url'), data, proofs, traceparent });
  return { text, digest: digestOf(text) };
}

/** The data in an envelope's content. It throws for content that is not JSON, or is past a limit of depth or size. */
export function dataIn(text: string | undefined): Data {
  const content = parseJson(text ?? '');
  if (isObject(content) && isObject(content.data)) return content.data;
  throw new ParleyError('invalid_message', 'The content must be a JSON object, with an object under data. Correct it.');
}

export const proofsIn = (text: string | undefined) => memberOf(text, 'proofs');
export const traceparentIn = (text: string | undefined) => memberOf(text, 'traceparent');

function memberOf(text: string | undefined, name: string): unknown {
  const content = parseJson(text ?? '');
  return isObject(content) ? content[name] : undefined;
}
