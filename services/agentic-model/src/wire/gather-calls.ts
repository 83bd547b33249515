import { type AgentRequest, isDeeperThan, isObject, type ModelCall, tryParse } from '@parley/protocol';
import { type Fields, keepOpaque, MAX_DEPTH } from './opaque-fields.ts';
import type { CallPart } from './reply-shape.ts';
import { callIdFrom, isSafeCallId, safeName } from './safe-names.ts';

/** A tool call whose pieces are still arriving. */
export interface Draft {
  index?: number | null;
  id: string;
  name: string;
  text: string;
  /** Its name came again after its arguments, which may be the start of a second call to the same tool. */
  isNamedAgain?: boolean;
  fields: Fields;
}

/** Adds a whole call or a piece of one, and returns the length of its arguments. */
export function addCallPart(drafts: Draft[], part: CallPart, isDelta: boolean): number {
  const given = part.function?.arguments ?? '';
  const text = typeof given === 'string' ? given : JSON.stringify(given);
  const piece: Draft = { index: part.index, id: part.id ?? '', name: part.function?.name ?? '', text, fields: {} };

  let draft = isDelta ? ownerOf(piece, drafts) : undefined;
  if (draft && piece.name && draft.text) draft.isNamedAgain = true;
  if (draft?.isNamedAgain && text.trimStart().startsWith('{') && isObject(tryParse(draft.text))) {
    // Some servers end a call by sending all of it once more.
    if (piece.id && piece.id === draft.id && text === draft.text) {
      piece.text = '';
    } else {
      piece.name = draft.name;
      draft = undefined;
    }
  }

  if (draft) {
    draft.id ||= piece.id;
    draft.name ||= piece.name;
    draft.text += piece.text;
  } else drafts.push(piece);
  keepOpaque((draft ?? piece).fields, part, isDelta);
  return text.length;
}

/** The call that a piece continues. Providers leave out, repeat and reuse both the id and the index. */
function ownerOf({ id, index, name }: Draft, drafts: Draft[]): Draft | undefined {
  const candidates = id ? drafts.filter((draft) => draft.id === id || !(draft.id || draft.name)) : drafts;
  const atIndex = candidates.findLast((draft) => (draft.index ?? index) === (index ?? draft.index));
  if (!name) return atIndex ?? candidates.at(-1);
  return atIndex && (atIndex.name === name || !atIndex.name) ? atIndex : undefined;
}

/** Gives each call an id that nothing else in the conversation has, and reads its arguments. */
export function finishCalls(drafts: Draft[], request: AgentRequest, endpoint: string, wasCut: boolean): ModelCall[] {
  const taken = new Set(request.messages.flatMap(({ tool_calls = [] }) => tool_calls.map(({ id }) => id)));
  return drafts.map(({ id: given, name, text, fields }, position) => {
    const id = given && !taken.has(given) ? given : callIdFrom(`${request.request_id} ${position}`);
    taken.add(id);
    // An odd id is kept for the provider that chose it, and changed for any other.
    const isOwn = Object.keys(fields).length > 0 || !isSafeCallId(id);
    return {
      id,
      name: request.tools?.find((tool) => safeName(tool.name) === name)?.name ?? name,
      ...readArguments(text, wasCut && position === drafts.length - 1),
      provider_data: isOwn ? { endpoint, fields } : undefined,
    };
  });
}

function readArguments(text: string, wasCut: boolean): Pick<ModelCall, 'arguments' | 'invalid_arguments'> {
  const value = text.trim() || wasCut ? tryParse(text) : {};
  if (value === undefined) {
    return { invalid_arguments: wasCut ? 'the limit on output cut them off' : 'they are not complete, valid JSON' };
  }
  if (!isObject(value)) return { invalid_arguments: 'they must be a JSON object' };
  return isDeeperThan(value, MAX_DEPTH) ? { invalid_arguments: 'they are nested too deeply' } : { arguments: value };
}
