import type { Exchange, Handled } from '../exchange.ts';
import type { Caller, Permission } from '../permissions.ts';

export interface Command {
  usage: string;
  help: string;
  /** The caller needs one of these. */
  needs?: [Permission, ...Permission[]];
  humansOnly?: boolean;
  /** Set for a command from a module, which only a person may run. */
  custom?: { pattern?: RegExp };
  run(exchange: Exchange, argument: string): Promise<Handled> | Handled;
}

/** By name, without the slash. */
export type Commands = ReadonlyMap<string, Command>;

export const say = (content: string, data?: unknown): Handled => ({ reply: { type: 'text', content, data } });

/** The commands that a caller may run. */
export function commandsFor(caller: Caller, commands: Commands): [string, Command][] {
  return [...commands].filter(([, { needs, custom, humansOnly }]) => {
    if ((custom || humansOnly) && !caller.isHuman) return false;
    return !needs || needs.some((each) => caller.may(each));
  });
}

/** The first word of a text, and the rest. */
export function splitWord(text: string): [string, string] {
  const [word = ''] = text.split(/\s/, 1);
  return [word, text.slice(word.length).trim()];
}
