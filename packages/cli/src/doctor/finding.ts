import { reasonOf } from '@parley/protocol';
export interface Finding {
  check: string;
  /** `unknown` is what cannot be found out from here. Only a `fault` fails the command. */
  level: 'ok' | 'unknown' | 'warning' | 'fault';
  text: string;
  /** Everything but `ok` has one. */
  remedy?: string;
}

/** Makes the findings of one check. */
export function findingsOf(check: string) {
  const at =
    (level: Finding['level']) =>
    (text: string, remedy: string): Finding => ({ check, level, text, remedy });
  const ok = (text: string): Finding => ({ check, level: 'ok', text });
  return {
    ok,
    unknown: at('unknown'),
    warning: at('warning'),
    fault: at('fault'),
    /** The problems that there are, or else that all is well. */
    orOk(problems: (Finding | false | undefined)[], text: string): Finding[] {
      const found = problems.flatMap((problem) => problem || []);
      return found.length ? found : [ok(text)];
    },
  };
}

/** Parley's errors name the cause, and then the remedy in a sentence of its own. */
export function faultIn(check: string, error: unknown): Finding {
  const message = reasonOf(error);
  const [, text, remedy] = message.match(/^(.+?[.])\s+([A-Z].*)$/s) ?? [];
  return findingsOf(check).fault(text ?? message, remedy ?? 'Put that right, and run parley doctor again.');
}

/** Why a connection failed that was given `patience` milliseconds. */
export function whyUnreached(error: unknown, patience: number): string {
  const { name, code } = error as NodeJS.ErrnoException;
  return name === 'AbortError' ? `no answer in ${patience / 1000}s` : (code ?? reasonOf(error));
}
