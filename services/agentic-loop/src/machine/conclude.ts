import { callIdOf, isAbove, isObject, tryParse } from '@parley/protocol';
import { checkArguments } from '@parley/runtime';
import { ask } from './calls.ts';
import { complete, fail } from './finish.ts';
import { type Call, classificationOf, type Loop, type Moment, type OfferedTool } from './loop.ts';

const MAX_CORRECTIONS = 2;

/** An answer that is held waits as a call to this, so that it is decided like any other. No model is offered it. */
const RELEASE: OfferedTool = {
  name: 'release_answer',
  description: '',
  parameters: { type: 'object', properties: { answer: { type: 'string' } }, required: ['answer'] },
  approval_required: true,
};

/** Ends the loop with the model's answer, unless the model must correct it or a person must first let it go. */
export function conclude(loop: Loop, written: string, moment: Moment): Loop {
  const [held] = loop.calls;
  if (held) return release(loop, held, moment.at);

  const { answer, fault } = loop.answer_schema ? readJson(written, loop.answer_schema) : { answer: written };
  if (fault) return correct(loop, fault, moment.at);
  const classification = classificationOf(loop);
  if (!loop.ceiling || !isAbove(classification, loop.ceiling)) return complete(loop, answer, moment.at);

  const step = loop.step + 1;
  const call: Call = {
    id: callIdOf(loop.id, step, 0),
    model_id: '',
    name: RELEASE.name,
    arguments: { answer },
    classification,
    status: 'new',
    since: moment.at,
  };
  const holding = { ...loop, step, tools: [{ ...RELEASE, ceiling: loop.ceiling }], calls: [call] };
  return ask(holding, call, 'The answer needs approval', moment);
}

function release(loop: Loop, { status, approved_by, arguments: given }: Call, at: string): Loop {
  if (status === 'asking') return loop;
  if (status === 'done') {
    const error = "The answer draws on data above its reader's ceiling, and was not approved.";
    return fail(loop, 'above_ceiling', error, at);
  }
  // What the person struck out is no part of the conversation.
  const turn = [...loop.turn.slice(0, -1), { role: 'assistant' as const, content: String(given.answer) }];
  return complete({ ...loop, turn, calls: [], released_by: approved_by }, String(given.answer), at);
}

/** Models often put a code fence, or a sentence, around the object that they were asked for. */
function readJson(written: string, schema: Record<string, unknown>): { answer: string; fault?: string } {
  const answer = written.slice(written.indexOf('{'), written.lastIndexOf('}') + 1);
  const value = tryParse(answer);
  return { answer, fault: isObject(value) ? checkArguments(schema, value) : 'it is not one JSON object' };
}

function correct(loop: Loop, fault: string, at: string): Loop {
  const { corrections = 0 } = loop;
  if (corrections === MAX_CORRECTIONS) {
    return fail(loop, 'invalid_answer', `The agent's answer is not in the form that was asked for: ${fault}.`, at);
  }
  const content = `That answer cannot be used: ${fault}. Answer again, with one JSON object that meets the schema.`;
  return { ...loop, corrections: corrections + 1, turn: [...loop.turn, { role: 'user', content }] };
}
