import { isObject, ParleyError } from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import { foldKey } from '../policy/sharing-file.ts';

/** Sharing rules take `Customer` for `customer`, so a second spelling could carry a second person. */
export function valueAt(data: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) return data;
  const spellings = isObject(data) ? Object.keys(data).filter((each) => foldKey(each) === foldKey(key)) : [];
  if (spellings.length > 1) throw new ParleyError('invalid_message', `${key} is given in two spellings. Give it once.`);
  return valueAt(isObject(data) && spellings[0] === key ? data[key] : undefined, rest);
}

/** The data with the subject's id in place of what named them, so that the work cannot take it for someone else. */
export function withSubject(data: Data, [key = '', ...rest]: string[], id: string): Data {
  const inner = data[key];
  return { ...data, [key]: rest.length && isObject(inner) ? withSubject(inner, rest, id) : id };
}
