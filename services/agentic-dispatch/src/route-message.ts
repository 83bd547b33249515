import { auditOf } from '@parley/access';
import {
  channelPrincipal,
  HTTP_CHANNEL,
  type Outgoing,
  ParleyError,
  subjects,
  turnIdOf,
  type UserMessage,
} from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { isCommand, runCommand } from './commands/run-command.ts';
import { conversationIdOf, dropTurn } from './conversation.ts';
import { actingAs, type Dispatch, type Exchange, type Handled } from './exchange.ts';
import { requireStanding } from './require-standing.ts';
import { channelOf, errorReply, replyTo } from './responses.ts';
import { submitMessage } from './submit-task.ts';

/** Runs a user's message as a command or makes it a task. Messages sent over HTTP come through here too. */
export async function routeMessage(dispatch: Dispatch, message: UserMessage, delivery: Delivery): Promise<Outgoing[]> {
  const stopTimer = dispatch.metrics.routing.startTimer();
  dispatch.metrics.countMessage(message.channel_type);
  const proven = message.channel_type === HTTP_CHANNEL ? message.principal : undefined;
  const exchange: Exchange = {
    ...actingAs(dispatch, proven ?? channelPrincipal(message, dispatch.org), delivery),
    message,
    turnId: turnIdOf(message),
    conversationId: conversationIdOf(message),
    rawSubject: channelOf(delivery.subject).raw_subject || undefined,
  };

  const handled = await act(exchange).catch((error) => answerRefusal(error, exchange));
  const { reply, publish = [], firstAt, repliesLast } = handled;
  stopTimer();

  const response = reply ? replyTo(exchange, firstAt ?? delivery.at, reply) : [];
  const outgoing = repliesLast ? [...publish, ...response] : [...response, ...publish];
  return outgoing.map((each) => ({ ...each, repeat: firstAt !== undefined }));
}

async function act(exchange: Exchange): Promise<Handled> {
  if (!isCommand(exchange.message, exchange.commands)) return submitMessage(exchange);
  await requireStanding(exchange);
  return runCommand(exchange);
}

/** A refusal is the message's answer, not a failure to handle it. */
async function answerRefusal(error: unknown, exchange: Exchange): Promise<Handled> {
  if (!(error instanceof ParleyError)) throw error;
  const { bus, conversations, conversationId, turnId: id, at, repeat } = exchange;
  const publish = auditOf(error, 'chat', id);
  // An earlier delivery or copy got further. The final answer is its task's to give.
  if (await bus.last(subjects.agentTask, id)) return { publish };
  // A command can be cut off between its turn and its task, and the next turn would wait for that task.
  if (repeat) await conversations.apply(conversationId, (known) => dropTurn(known, { id, at }));
  return { reply: errorReply(error), publish, repliesLast: true };
}
