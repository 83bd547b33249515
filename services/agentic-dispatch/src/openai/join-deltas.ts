import type { UserResponse } from '@parley/protocol';

/**
 * Turns a loop's deltas into one text that only grows. A loop may call its model several times, start a call again, or
 * have deltas missed, so each new start is a new paragraph, and the text always ends in the whole answer.
 */
export function joinDeltas() {
  let call = '';
  let current = '';
  let hasText = false;

  function add(text: string): string {
    const gap = hasText && !current && text ? '\n\n' : '';
    current += text;
    hasText ||= Boolean(text);
    return gap + text;
  }

  return {
    delta({ response_id, reset, content }: UserResponse): string {
      if (reset || response_id !== call) {
        call = response_id;
        current = '';
      }
      return add(content);
    },
    rest(answer: string): string {
      if (current.trimEnd() === answer) return '';
      if (!answer.startsWith(current)) current = '';
      return add(answer.slice(current.length));
    },
  };
}
