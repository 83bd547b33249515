import { ParleyError } from '@parley/protocol';

/** A mistake in the configuration. `problem` continues a sentence that starts with the key, and gives the fix. */
export function configError(config: { file?: string }, key: string, problem: string): ParleyError {
  return new ParleyError('invalid_config', describeMistake(config.file, key, problem));
}

export function describeMistake(place: string | undefined, key: string, problem: string): string {
  return `${place ? `${place}: ` : ''}${key} ${problem}${/[.?]$/.test(problem) ? '' : '.'}`;
}
