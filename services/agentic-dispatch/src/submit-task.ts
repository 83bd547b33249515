import { HTTP_CHANNEL, ParleyError, routeOf, subjects, type TaskMessage, type UserMessage } from '@parley/protocol';
import type { Turn } from './conversation.ts';
import { passDoor } from './door.ts';
import type { Dispatch, Exchange, Handled } from './exchange.ts';
import { hiddenLoop } from './hidden-loop.ts';
import { requireStanding } from './require-standing.ts';
import { storedReply } from './responses.ts';
import { isKnown, recordTurn, wasLetIn } from './turns.ts';

/** What a command asks for in place of the message's own text. */
interface Wish {
  prompt?: string;
  role?: string;
}

export function requireAgent({ agents }: Dispatch, name: string): string {
  if (agents.includes(name)) return name;
  throw new ParleyError('model_not_found', `There is no such agent. Use one of: ${agents.join(', ')}.`);
}

/**
 * Makes a task of a message that is no command. A redelivery keeps the first verdict, whatever has changed since. A
 * revocation still stops the work, because the loop looks for one too.
 */
export async function submitMessage(exchange: Exchange): Promise<Handled> {
  if (exchange.repeat) {
    if (await wasLetIn(exchange)) return startTurn(exchange, { role: chosenAgent(exchange.message) });
    if ((await storedReply(exchange))?.final) return {};
  }
  await requireStanding(exchange);
  return submitTask(exchange);
}

/** Checks that the caller may start work now, and starts it. */
export async function submitTask(exchange: Exchange, wish: Wish = {}): Promise<Handled> {
  const { message, caller, loops } = exchange;
  caller.require('submit_task');
  const chosen = chosenAgent(message);
  const role = wish.role ?? (chosen && requireAgent(exchange, chosen));
  if (message.reply_to) {
    const loop = await loops.find(message.reply_to);
    if (!loop || !caller.owns(loop)) throw hiddenLoop(message.reply_to, 'continue', caller, Boolean(loop));
  }
  await passDoor(exchange, () => isKnown(exchange));
  return startTurn(exchange, { ...wish, role });
}

/** Records the message as the conversation's next turn, and makes its task. */
async function startTurn(exchange: Exchange, wish: Wish): Promise<Handled> {
  const { turnId } = exchange;
  const recorded = await recordTurn(exchange);
  if (!recorded) return {};
  const { turn, isNew } = recorded;
  if (isNew) exchange.metrics.tasks.inc();
  return {
    reply: { type: 'status', content: `Task submitted. Loop: ${turnId}`, in_reply_to: turnId, task_id: turnId },
    publish: [subjects.agentTask.message(taskFor(exchange, turn, wish))],
    firstAt: isNew ? undefined : turn.at,
  };
}

/** Only a caller of the HTTP API can choose one. */
function chosenAgent({ channel_type, agent }: UserMessage): string | undefined {
  return channel_type === HTTP_CHANNEL ? agent : undefined;
}

function taskFor({ message, caller, config, turnId, rawSubject }: Exchange, turn: Turn, wish: Wish): TaskMessage {
  return {
    task_id: turnId,
    loop_id: turnId,
    continues: turn.continues,
    role: wish.role ?? config.default_role,
    model: config.default_model || 'default',
    prompt: wish.prompt ?? message.content,
    attachments: message.attachments,
    prior_messages: message.prior_messages,
    allowed_tools: message.allowed_tools,
    ceiling: message.ceiling,
    classification: message.classification,
    context_request_id: message.context_request_id,
    metadata: message.metadata,
    principal: caller.principal,
    ...routeOf({ ...message, raw_subject: rawSubject }),
  };
}
