import { Option } from 'commander';
import { parseDuration, parseId } from './parse-flags.ts';

/** `fallback` is the default, as a user would write it. */
export const durationOption = (flags: string, description: string, fallback: string) =>
  new Option(flags, description).argParser(parseDuration).default(parseDuration(fallback), fallback);

export const userOption = (doing = 'speaking') =>
  new Option('--user <id>', `who is ${doing} (default: your login name)`).argParser(parseId);

export const conversationOption = () =>
  new Option('--conversation <name>', 'carry on the conversation of this name (default: start a new one)').argParser(
    parseId,
  );
