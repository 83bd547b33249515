import type { UserResponse } from '@parley/protocol';
import { useEffect, useRef, useState } from 'preact/hooks';
import { ApiError, api, dispatch, events } from '../api.ts';
import { Decide, type Waiting } from '../decide.tsx';
import { linkTo, onForm, useAction } from '../hooks.ts';
import { Empty, Problem } from '../parts.tsx';
import { randomId } from '../session.ts';

/** Tries at a message that Parley has not taken. Once it has, they go on until the answer comes. */
const TRIES = 5;

interface Turn {
  id: string;
  asked: string;
  /** The text so far, and the model call that it is from. */
  answer: string;
  writer?: string;
  prompts: UserResponse[];
  loop?: string;
  ended?: 'well' | 'badly';
}

function take(turn: Turn, response: UserResponse): Turn {
  const { type, content, response_id, reset, final, in_reply_to } = response;
  if (type === 'stream') {
    return {
      ...turn,
      writer: response_id,
      answer: (turn.writer === response_id && !reset ? turn.answer : '') + content,
    };
  }
  if (final) return { ...turn, answer: content, ended: type === 'error' ? 'badly' : 'well' };
  if (type === 'prompt')
    return { ...turn, prompts: [...turn.prompts.filter((each) => each.response_id !== response_id), response] };
  return type === 'status' ? { ...turn, loop: in_reply_to } : turn;
}

export function Chat() {
  const [turns, setTurns] = useState<Turn[]>([]);
  const [channel_id, setChannel] = useState(randomId);
  const messageForm = useRef<HTMLFormElement>(null);
  const change = (id: string, how: (turn: Turn) => Turn) =>
    setTurns((all) => all.map((turn) => (turn.id === id ? how(turn) : turn)));
  useEffect(() => void messageForm.current?.scrollIntoView({ block: 'nearest' }), [turns]);

  /** A message that is sent again under its id gets its answer, and runs once. */
  async function send(content: string): Promise<void> {
    const message_id = randomId();
    setTurns((all) => [...all, { id: message_id, asked: content, answer: '', prompts: [] }]);
    let problem = 'The connection was lost. See under Loops whether the work goes on.';
    let isTaken = false;
    for (let tries = 0; isTaken || tries < TRIES; tries++) {
      try {
        const body = { content, message_id, channel_id };
        for await (const [, response] of events<UserResponse>(dispatch`/message?stream=true`, { body })) {
          change(message_id, (turn) => take(turn, response));
          if (response.final) return;
          tries = 0;
          isTaken = true;
        }
      } catch (error) {
        problem = (error as Error).message;
        if (error instanceof ApiError && error.code !== 'unavailable') break;
      }
      await new Promise((resolve) => setTimeout(resolve, 1000 * 2 ** Math.min(tries, 3)));
    }
    change(message_id, (turn) => ({ ...turn, answer: problem, ended: 'badly' }));
  }

  function startAfresh(): void {
    setTurns([]);
    setChannel(randomId());
  }

  function sendOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    messageForm.current?.requestSubmit();
  }

  return (
    <div class="chat">
      <div role="log" aria-label="Conversation">
        {!turns.length && <Empty>Ask the agents something, or type /help.</Empty>}
        {turns.map((turn) => (
          <Exchange key={turn.id} turn={turn} />
        ))}
      </div>
      <form
        ref={messageForm}
        class="row"
        onSubmit={onForm(({ content = '' }, form) => {
          if (content.trim()) void send(content);
          form.reset();
        })}
      >
        <label>
          Message
          <textarea name="content" rows={2} onKeyDown={sendOnEnter} />
        </label>
        <button type="button" disabled={!turns.length} onClick={startAfresh}>
          New conversation
        </button>
        <button type="submit" class="primary">
          Send
        </button>
      </form>
    </div>
  );
}

function Exchange({ turn: { asked, answer, prompts, loop, ended } }: { turn: Turn }) {
  const { busy, error, run } = useAction();
  const stop = () => run(() => api(dispatch`/loops/${loop ?? ''}/signal`, { body: { type: 'cancel' } }));
  return (
    <>
      <p class="said own" dir="auto">
        {asked}
      </p>
      {(ended ? [] : prompts).map(({ response_id, content, data }) => {
        const call = data as (Waiting & { may_approve: boolean }) | undefined;
        if (call?.may_approve) return <Decide key={response_id} call={call} />;
        return (
          <p key={response_id} class="said wary">
            {call ? `${call.tool_name} waits for someone who may approve it.` : content}
          </p>
        );
      })}
      <p class={`said ${ended === 'badly' ? 'bad' : ''}`} dir="auto" aria-busy={!ended}>
        {answer || (ended ? '(No text)' : 'Working…')}
      </p>
      {loop && (
        <p class="aside">
          <a href={linkTo('loops', loop)}>Steps and cost</a>{' '}
          {!ended && (
            <button type="button" aria-disabled={busy} onClick={stop}>
              Stop
            </button>
          )}
        </p>
      )}
      {!ended && <Problem error={error} />}
    </>
  );
}
