import { clearScreenDown, cursorTo, type Interface, moveCursor } from 'node:readline';

export interface Screen {
  /** Adds to the current line of output. The text must be printable. */
  write(text: string): void;
  /** Ends the current line, if it has anything on it. */
  endLine(): void;
  /** Puts a notice on a line of its own, on standard error when the chat is piped. */
  warn(text: string): void;
  /** Shows whether an answer is still to come. */
  setBusy(busy: boolean): void;
}

const { stdin, stdout } = process;

export function pipedScreen(): Screen {
  let midLine = false;
  const screen: Screen = {
    write(text) {
      if (text) midLine = !text.endsWith('\n');
      stdout.write(text);
    },
    endLine: () => screen.write(midLine ? '\n' : ''),
    warn(text) {
      screen.endLine();
      console.error(text);
    },
    setBusy() {},
  };
  return screen;
}

/** Keeps the input line below the output, so that the user can type while an answer is being written. */
export function terminalScreen(lines: Interface): Screen {
  /** While the user types, output appears a whole line at a time, and the rest waits here. */
  let held = '';
  /** The cursor is after unfinished output, and no input line is shown. */
  let midLine = false;
  let open = true;

  function showInput() {
    if (!open) return;
    // Readline first moves up over the rows that it believes its last drawing took.
    stdout.write('\n'.repeat(lines.getCursorPos().rows));
    lines.prompt(true);
  }

  function eraseInput() {
    moveCursor(stdout, 0, -lines.getCursorPos().rows);
    cursorTo(stdout, 0);
    clearScreenDown(stdout);
  }

  function write(text: string) {
    held += text;
    const shown = lines.line ? held.slice(0, held.lastIndexOf('\n') + 1) : held;
    if (!shown) return;
    if (!midLine) eraseInput();
    stdout.write(shown);
    held = held.slice(shown.length);
    midLine = !shown.endsWith('\n');
    if (!midLine) showInput();
  }

  const endLine = () => write(midLine || held ? '\n' : '');
  stdin.prependListener('keypress', () => midLine && endLine());
  lines.on('close', () => {
    open = false;
    if (!midLine) eraseInput();
  });

  return {
    write,
    endLine,
    warn(text) {
      endLine();
      write(`${text}\n`);
    },
    setBusy(busy) {
      lines.setPrompt(busy ? '… ' : '> ');
      if (open && !midLine) lines.prompt(true);
    },
  };
}
