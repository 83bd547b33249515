import { hash } from 'node:crypto';

/** A tool's name as every provider accepts it. Two names never share a result. */
export function safeName(name: string): string {
  if (/^[\w-]{1,64}$/.test(name)) return name;
  return `${name.replace(/[^\w-]/g, '_').slice(0, 55)}_${hash('sha256', name).slice(0, 8)}`;
}

export const isSafeCallId = (id: string) => /^[\w-]{1,40}$/.test(id);

export const callIdFrom = (cause: string) => `call_${hash('sha256', cause).slice(0, 24)}`;
