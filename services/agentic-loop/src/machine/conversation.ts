import type { Attachment, ChatMessage } from '@parley/protocol';
import { classificationOf, type Loop } from './loop.ts';

export type Conversation = Pick<Loop, 'history' | 'context_window' | 'classification'>;

/** What a follow-up starts from. A turn that got no answer is left out, so that it cannot spoil the ones after it. */
export function conversationAfter(loop: Loop): Conversation {
  const history = loop.state === 'complete' ? [...loop.history, ...loop.turn] : loop.history;
  return {
    history: shedAttachments(history),
    context_window: loop.context_window,
    classification: classificationOf(loop),
  };
}

/** Every turn stores its history again, and a picture's tokens say nothing about its bytes. */
const CARRIED_ATTACHMENT_BYTES = 512 * 1024;

/** Keeps the content of the newest attachments, and only the names of the rest. */
function shedAttachments(history: ChatMessage[]): ChatMessage[] {
  let room = CARRIED_ATTACHMENT_BYTES;
  const shed = (attachment: Attachment): Attachment => {
    room -= (attachment.content?.length ?? 0) + (attachment.url?.length ?? 0);
    return room >= 0 ? attachment : { name: attachment.name, content: '(no longer kept; ask for it again)' };
  };
  const newestFirst = history.toReversed();
  return newestFirst
    .map((each) => (each.attachments ? { ...each, attachments: each.attachments.map(shed) } : each))
    .reverse();
}
