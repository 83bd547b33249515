import { isObject, type LoopEntity, loopIdOfCall, ParleyError, parseJson } from '@parley/protocol';
import { decideCall, notPending, onlyCall, onlyCallOf, type Verdict } from '../actions/decide-call.ts';
import { callInfo, findCall, listCalls } from '../actions/waiting-calls.ts';
import type { Exchange, Handled } from '../exchange.ts';
import { describeCalls } from '../text/describe-call.ts';
import { type Command, say, splitWord } from './command.ts';

const LISTED_LOOPS = 100;

export const approvalCommands = {
  approvals: {
    usage: '/approvals [call_id]',
    help: 'List the calls that wait for approval, or show one in full',
    needs: ['approve'],
    async run(exchange, id) {
      if (!id) {
        const calls = await listCalls(exchange, LISTED_LOOPS);
        return say(describeCalls(calls), calls.map(callInfo));
      }
      const waiting = await findCall(exchange, id);
      if (!waiting) throw notPending(id);
      return say(describeCalls([waiting], Number.POSITIVE_INFINITY), [callInfo(waiting)]);
    },
  },

  approve: {
    usage: '/approve call_id',
    help: 'Let a waiting call run',
    needs: ['approve'],
    run(exchange, argument) {
      const [id, rest] = splitWord(argument);
      // Words after the id may be a condition or new arguments, and the call would run without them.
      if (rest)
        throw new ParleyError('invalid_message', '/approve takes one id. To change the arguments, use /modify.');
      return decide(exchange, id, { decision: 'approve' });
    },
  },

  reject: {
    usage: '/reject call_id [reason]',
    help: 'Refuse a waiting call; the model is told the reason',
    needs: ['approve'],
    run(exchange, argument) {
      const [id, reason] = splitWord(argument);
      return decide(exchange, id, { decision: 'reject', reason });
    },
  },

  modify: {
    usage: '/modify call_id {json}',
    help: 'Let a waiting call run with these arguments instead',
    needs: ['approve'],
    run(exchange, argument) {
      const [id, json] = argument.startsWith('{') ? ['', argument] : splitWord(argument);
      return decide(exchange, id, { decision: 'modify', modified_arguments: readArguments(json) });
    },
  },
} satisfies Record<string, Command>;

async function decide(exchange: Exchange, id: string, verdict: Verdict): Promise<Handled> {
  const call_id = loopIdOfCall(id) ? id : await callMeant(exchange, id);
  const loop_id = loopIdOfCall(call_id) ?? '';
  const { message, publish } = await decideCall(exchange, { ...verdict, loop_id, call_id });
  const data = { loop_id, call_id, decision: verdict.decision };
  return { reply: { type: 'status', content: message, in_reply_to: loop_id, data }, publish };
}

/** The call that a loop's id stands for, or that no id at all does. */
async function callMeant(exchange: Exchange, loopId: string): Promise<string> {
  const only = loopId ? await onlyCallOf(exchange, loopId) : await onlyCallHere(exchange);
  if (only) return only.call.call_id;
  const calls = await listCalls(exchange, LISTED_LOOPS);
  throw new ParleyError(
    'not_pending',
    `${calls.length ? 'Name the call that you mean.\n\n' : ''}${describeCalls(calls)}`,
  );
}

/** Only a call whose prompt was shown here counts. By a redelivery, another may have become the only one. */
async function onlyCallHere(exchange: Exchange) {
  const { message, repeat, at } = exchange;
  const isHere = (loop: LoopEntity) =>
    (['channel_type', 'channel_id', 'thread_id'] as const).every((key) => loop[key] === message[key]);
  return repeat ? undefined : onlyCall(await listCalls(exchange, LISTED_LOOPS, isHere), at);
}

function readArguments(json: string): Record<string, unknown> {
  try {
    const given = parseJson(json);
    if (isObject(given)) return given;
  } catch {
    // Refused below, in words about the arguments and not about the message.
  }
  throw new ParleyError(
    'invalid_message',
    'Give all of the new arguments as one JSON object: /modify call_id {"a": 1}',
  );
}
