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
import { conversationIdOf } from './conversation.ts';
import { actingAs, type Dispatch, type Exchange, type Handled } from './exchange.ts';
import { channelOf, errorReply, replyTo } from './responses.ts';
import { submitMessage } from './submit-task.ts';
import { withdrawTurn } from './turns.ts';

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

  const act = isCommand(message, dispatch.commands) ? runCommand : submitMessage;
  const handled = await act(exchange).catch((error) => answerRefusal(error, exchange));
  const { reply, publish = [], firstAt, repliesLast } = handled;
  stopTimer();

  const response = reply ? replyTo(exchange, firstAt ?? delivery.at, reply) : [];
  const outgoing = repliesLast ? [...publish, ...response] : [...response, ...publish];
  return outgoing.map((each) => ({ ...each, repeat: firstAt !== undefined }));
}

/** A refusal is the message's answer, not a failure to handle it. */
async function answerRefusal(error: unknown, exchange: Exchange): Promise<Handled> {
  if (!(error instanceof ParleyError)) throw error;
  const { bus, turnId } = exchange;
  const publish = auditOf(error, 'chat', turnId);
  // An earlier delivery or copy got further. The final answer is its task's to give.
  if (await bus.last(subjects.agentTask, turnId)) return { publish };
  await withdrawTurn(exchange);
  return { reply: errorReply(error), publish, repliesLast: true };
}
