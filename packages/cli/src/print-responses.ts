import type { Response } from '@parley/client';
import type { Screen } from './chat-screen.ts';
import { printable } from './print.ts';

/** Half of a line break or of a character, which only the next delta can make printable. */
const UNFINISHED = /[\r\uD800-\uDBFF]$/;

/** Returns a function that makes a printer for one message's responses. Printers share the screen line by line. */
export function responsePrinters(screen: Screen): () => (response: Response) => void {
  let lastWriter: object | undefined;

  return () => {
    /** The model call whose text is being shown: what has come, and the end of it that is not shown yet. */
    let call: { id: string; text: string; rest: string } | undefined;

    function show(writer: object, text: string) {
      if (writer !== lastWriter) screen.endLine();
      lastWriter = writer;
      screen.write(printable(text));
    }

    function delta({ response_id: id, content, reset }: Response) {
      if (reset && call?.id === id && call.text) screen.warn('(That text was broken off, and does not count.)');
      if (reset || call?.id !== id) call = { id, text: '', rest: '' };
      const text = call.rest + content;
      call.text += content;
      call.rest = text.match(UNFINISHED)?.[0] ?? '';
      show(call, text.slice(0, text.length - call.rest.length));
    }

    function answer(response: Response) {
      // Deltas can be missed, and the last ones shown may be from a round of tools. Then the answer is new text.
      const begun = response.type === 'result' && call && response.content.startsWith(call.text) ? call : undefined;
      show(begun ?? response, begun ? begun.rest + response.content.slice(begun.text.length) : response.content);
      screen.endLine();
    }

    return (response) => {
      if (response.type === 'stream') delta(response);
      else if (response.type === 'error' || response.type === 'prompt') screen.warn(printable(response.content));
      else if (response.final) answer(response);
    };
  };
}
