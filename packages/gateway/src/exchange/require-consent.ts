import {
  classOf,
  DAY_MS,
  deriveId,
  NoRoom,
  ParleyError,
  type Received,
  type Sent,
  type ToolCall,
} from '@parley/protocol';
import { readQuery } from '@parley/subjects';
import type { Data } from '../checks/share.ts';
import { askFor, consentFor, isOpen, type Need } from '../consent/consent-file.ts';
import { exposedFields } from '../consent/exposed-fields.ts';
import { valueAt } from '../consent/subject-field.ts';
import { dataIn } from '../envelope/content.ts';
import type { Agreement, Partner } from '../policy/policy.ts';
import { isAhead, pauseAfter } from '../time.ts';
import type { Context } from './context.ts';
import { endCall, loopEnded } from './end-call.ts';
import { audit } from './entries.ts';

/** How long a subject has to answer, and a loop waits for that. */
const ASK_MS = DAY_MS;
const POLL_MS = { min: 250, max: 5000 };

/** One refusal for all causes, so that nobody learns from it who is known here. The audit log has the cause. */
export const notAvailable = () =>
  new ParleyError(
    'subject_not_available',
    'Nothing can be shared about that person. Check how they are named, or have them give consent.',
  );

function needOf({ operation = '', purpose = '', text }: Sent, { id: partner, did, sharing }: Partner): Need {
  return { partner, did, purpose, ...exposedFields(dataIn(text), sharing.get(operation) ?? []) };
}

async function refuse({ bus }: Context, about: Sent | Received, code: string, subject?: string): Promise<never> {
  const exchange_id = about.in_reply_to ?? about.id;
  await bus.publish(audit('subject.unavailable', about, { code, exchange_id, content: subject && { subject } }));
  throw notAvailable();
}

async function resolve(context: Context, about: Sent | Received, partner: Partner, named: unknown): Promise<string> {
  const found = await context.reviews.resolve(readQuery(named), partner);
  return 'id' in found ? found.id : refuse(context, about, found.why);
}

const askIdOf = (cause: string) => deriveId('ask', cause).slice(0, 8);

async function ask({ consents }: Context, subject: string, need: Need, partner: Partner, cause = JSON.stringify(need)) {
  const request = askFor(askIdOf(cause), need, partner.name ?? partner.id, Date.now() + ASK_MS);
  return (await consents.ask(subject, request)) ? request : undefined;
}

/** The subject finds the request when they next look, so a later try can succeed. */
async function askAndRefuse(context: Context, about: Sent | Received, subject: string, need: Need, partner: Partner) {
  await ask(context, subject, need, partner);
  return refuse(context, about, 'no_consent', subject);
}

/** Whom a partner's request is about, if its operation is about a person. Without any consent, no work starts. */
export async function subjectOfRequest(
  context: Context,
  request: Received,
  { partner, operation }: Agreement,
  data: Data,
) {
  const path = partner.operations.get(operation.name)?.subject;
  if (!path) return undefined;
  const id = await resolve(context, request, partner, valueAt(data, path));
  const scope = { partner: partner.id, did: partner.did, purpose: request.purpose ?? '', fields: [] };
  if (consentFor(await context.consents.of(id), scope)) return { id, path };

  const rules = partner.sharing.get(operation.name) ?? [];
  const fields = rules.flatMap(({ written, treatment }) =>
    treatment === 'withhold' || treatment === 'redact' ? [] : written,
  );
  return askAndRefuse(context, request, id, { ...scope, fields }, partner);
}

/** Checks an envelope against its subject's consent and records it there, in one step. It throws if there is none. */
export async function underConsent(context: Context, sent: Sent, subject: string, partner: Partner): Promise<Sent> {
  const need = needOf(sent, partner);
  const consent = await context.consents.use(subject, need, sent.in_reply_to ?? sent.id);
  if (consent) return { ...sent, consent: { subject, id: consent.id } };
  return askAndRefuse(context, sent, subject, need, partner);
}

/**
 * Whom a call is about, if its operation is about a person. If that is the loop's own user, and they have not consented,
 * they are asked and the call is handed back until they answer. `hasWaited` says that the loop knows of that.
 */
export async function subjectOfCall(
  context: Context,
  request: Sent,
  { partner, operation }: Agreement,
  call: ToolCall,
) {
  const path = partner.calls.get(operation.name)?.subject;
  if (!path) return undefined;
  const id = await resolve(context, request, partner, valueAt(call.arguments, path));
  const file = await context.consents.of(id);
  const need = needOf(request, partner);
  const asked = file.requests.find((each) => each.id === askIdOf(request.id));
  if (asked && (await context.hasEnded(call.loop_id))) throw loopEnded();
  if (consentFor(file, need)) return { id, hasWaited: asked !== undefined };

  const { actor } = request;
  const isOwn = call.loop_id && classOf(actor) === 'human' && (await context.register.idOfUser(actor.id)) === id;
  const isInTime = isAhead(call.deadline ?? '');
  const waiting = asked ?? (isOwn && isInTime ? await ask(context, id, need, partner, request.id) : undefined);
  if (!waiting) return askAndRefuse(context, request, id, need, partner);
  if (!isOpen(waiting)) throw new ParleyError('consent_refused', 'The person did not consent. Go on without it.');

  const reason = `${waiting.words}\nTo answer, type one of:\n/consent grant ${waiting.id}\n/consent refuse ${waiting.id}`;
  const [update] = endCall(request, { waiting: { reason, until: waiting.expires_at } });
  if (update) await context.bus.publish({ ...update, repeat: asked !== undefined });
  const waited = Date.now() - (Date.parse(waiting.expires_at) - ASK_MS);
  throw new NoRoom(pauseAfter(waited, POLL_MS));
}
