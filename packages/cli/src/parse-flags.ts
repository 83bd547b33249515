import { Id, isObject, tryParse } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { InvalidArgumentError } from 'commander';

export function parsePort(value: string): number {
  return setting.port.safeParse(value).data ?? refuse('Use a number from 0 to 65535.');
}

export function parseCount(value: string): number {
  return setting.count.safeParse(value).data ?? refuse('Use a whole number above 0.');
}

export function parseDuration(value: string): number {
  return setting.parseDuration(value) ?? refuse('Use a duration like 30s, 5m, 12h or 7d.');
}

export function parseId(value: string): string {
  return Id.safeParse(value).data ?? refuse('Use 1 to 256 bytes of text.');
}

export function parseCallId(value: string): string {
  return /^\S+$/.test(value) ? value : refuse('Use one id from parley approvals.');
}

export function parseWord(value: string): string {
  return /^[\w-]+$/.test(value.trim()) ? value.trim() : refuse('Use letters, digits, _ and - only.');
}

export function parseJsonObject(value: string): string {
  if (isObject(tryParse(value))) return value;
  return refuse(`Use a JSON object, like '{"path": "notes.txt"}'.`);
}

function refuse(remedy: string): never {
  throw new InvalidArgumentError(remedy);
}
