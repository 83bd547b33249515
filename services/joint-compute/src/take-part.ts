import { sign } from '@parley/identity';
import { asText, deriveId, ParleyError, type Principal, parseAs, subjects, tryParse } from '@parley/protocol';
import { callTool, type ServedTool, ToolFailure } from '@parley/runtime';
import { agreementOn, SIGNATURE_TYPE } from './agreement.ts';
import { type Context, firstTime, isOffered, OPERATION, SELF, stepDeadline } from './context.ts';
import { contribute } from './contribute.ts';
import { Request } from './secure-sum/messages.ts';
import { answerStep, type Seat } from './secure-sum/party.ts';
import type { Job } from './settings.ts';

/** All that a coordinator is told of a refusal. The words, which could quote data, stay in the audit log. */
const TOLD: Record<string, string> = {
  terms_differ: 'Its job has another name, kind, parties, coordinator, threshold, length, range or rounds.',
  unknown_partner: "It has not pinned every party's card.",
  bad_signature: "A party's newest card is not pinned there.",
  budget_spent: 'Its privacy budget is spent.',
  invalid_update: 'Its tool gave no valid update.',
};

const refusal = (code: string) => ({ refused: `${TOLD[code] ?? 'It refused the step.'} [${code}]` });

/** Takes one step as a party. A refusal is an answer, so that the round goes on without this party. */
export async function takePart(
  context: Context,
  job: Job,
  given: unknown,
  actor: Principal,
  signal: AbortSignal,
): Promise<object> {
  const { bus, log, org, config, ledger, once } = context;

  async function call(id: string, input: Record<string, unknown>): Promise<unknown> {
    const { tool: name = '' } = job;
    if (!(await isOffered(context, name))) throw new ParleyError('invalid_update', `Nothing offers the tool ${name}.`);
    const requested_at = await firstTime(context, `called ${id}`);
    const deadline = stepDeadline(context);
    const result = await callTool(
      bus,
      { id: deriveId('contribution', id), name, arguments: input, principal: SELF, requested_at, deadline },
      signal,
    );
    if (result && !result.error) return tryParse(result.content ?? '');
    throw new ParleyError(
      'invalid_update',
      `The tool ${name} ${result ? 'failed' : 'did not answer'}. See its call in the audit log.`,
    );
  }

  try {
    const keys = context.keys();
    const { terms, names, readSigned } = agreementOn(job, org, keys, await context.partners());
    const budget = job.privacy && config.datasets.get(job.privacy.dataset);
    const charge = async (rho: number, id: string) =>
      budget && ledger.charge(job.privacy?.dataset ?? '', budget, rho, id);
    const seat: Seat = {
      terms,
      place: names.indexOf(org),
      once,
      readSigned,
      seedFor: keys.seedFor,
      sign: (payload) => sign(payload, SIGNATURE_TYPE, keys.signing),
      contribute: (id, model) =>
        contribute({ job, terms, budget, charge: (rho) => charge(rho, id), call: (input) => call(id, input) }, model),
    };
    return await answerStep(seat, parseAs(Request, given));
  } catch (error) {
    if (!(error instanceof ParleyError)) throw error;
    const { code, message: reason } = error;
    const details = { job: job.name };
    log.warn({ ...details, code, reason }, 'this organisation dropped out of a round');
    const id = deriveId('joint.refused', JSON.stringify(given));
    await bus.publish(
      subjects.auditEvent.message({ id, type: 'joint.refused', actor, code, details, content: { reason } }),
    );
    return refusal(code);
  }
}

export function partyTool(context: Context): ServedTool {
  return {
    name: OPERATION,
    description: "Takes a step of a joint computation. Only a job's coordinator can call it.",
    parameters: { type: 'object' },
    provider: 'joint-compute',
    repeatable: true,
    approvalRequired: false,
    timeoutMs: context.config.step_timeout + 5000,
    async run(given, { principal, signal }) {
      if (principal?.class !== 'partner')
        throw new ToolFailure('permission', "only a job's coordinator can call this.");
      const name = asText(given.job);
      const job = context.config.jobs.get(name);
      const isAgreed = job?.coordinator === principal.org && job?.tool;
      return JSON.stringify(
        isAgreed ? await takePart(context, { ...job, name }, given, principal, signal) : refusal('terms_differ'),
      );
    },
  };
}
