import { Denial } from '@parley/access';
import {
  isObject,
  isRunId,
  LIST_WORKFLOWS,
  ParleyError,
  parseJson,
  routeOf,
  runTask,
  subjects,
  tryParse,
} from '@parley/protocol';
import { decideCall, type Verdict } from '../actions/decide-call.ts';
import { seeLoops } from '../actions/see-loops.ts';
import { listWorkflows, noService, seeRun } from '../actions/see-workflows.ts';
import { callsOf } from '../actions/waiting-calls.ts';
import { passDoor } from '../door.ts';
import type { Exchange, Handled } from '../exchange.ts';
import { describeRun, describeRuns, describeWorkflows } from '../text/describe-run.ts';
import { type Command, say, splitWord } from './command.ts';

const LISTED_RUNS = 20;

export const workflowCommand: Command = {
  usage: '/workflow [run NAME {json} | status [RUN] | approve RUN [STEP] | reject RUN [STEP [reason]]]',
  help: 'List the workflows, or run, watch or approve one; /cancel takes a run too',
  async run(exchange, argument) {
    if (exchange.caller.isPartner) {
      const attempt = { actor: exchange.caller.principal, needs: 'contract' };
      throw new Denial(attempt, "Permission denied: a partner reaches a workflow through a contract's operation.");
    }
    const [verb, rest] = splitWord(argument);
    const [id, more] = splitWord(rest);
    const [step, reason] = splitWord(more);
    switch (verb.toLowerCase()) {
      case '':
      case 'list':
        return listWorkflows(exchange).then((all) => say(describeWorkflows(all), all));
      case 'run':
        return startRun(exchange, id, more);
      case 'status':
        return id ? seeRun(exchange, id).then((run) => say(describeRun(run), run)) : listRuns(exchange);
      case 'approve':
        if (reason) throw misused();
        return decideStep(exchange, id, step, { decision: 'approve' });
      case 'reject':
        return decideStep(exchange, id, step, { decision: 'reject', reason });
      default:
        throw misused();
    }
  },
};

const misused = () => new ParleyError('invalid_message', `Type ${workflowCommand.usage}.`);

async function startRun(exchange: Exchange, name: string, json: string): Promise<Handled> {
  const { bus, caller, message, turnId, rawSubject, repeat } = exchange;
  caller.require('submit_task');
  if (!/^[\w-]{1,64}$/.test(name)) throw misused();
  const input = json ? tryParse(json) && parseJson(json) : {};
  if (!isObject(input))
    throw new ParleyError('invalid_input', `Give the input as one JSON object: /workflow run ${name} {"a": 1}`);
  const task = runTask(turnId, name.toLowerCase(), input);
  const { loop_id: run_id } = task;
  await passDoor(exchange, async () => Boolean(await exchange.loops.find(run_id)));
  if (!repeat && (await bus.isUnheard(LIST_WORKFLOWS))) throw noService();

  const about = { principal: caller.principal, classification: message.classification };
  return {
    reply: {
      type: 'status',
      content: `Run submitted: ${run_id}`,
      in_reply_to: run_id,
      task_id: turnId,
      final: false,
      data: { run_id },
    },
    publish: [subjects.agentTask.message({ ...task, ...about, ...routeOf({ ...message, raw_subject: rawSubject }) })],
  };
}

async function listRuns(exchange: Exchange): Promise<Handled> {
  const loops = await seeLoops(exchange, { limit: LISTED_RUNS, isWanted: ({ id }) => isRunId(id) });
  const runs = loops.map(({ id, workflow_slug, state, started_at }) => ({
    run_id: id,
    workflow: workflow_slug,
    state,
    started_at,
  }));
  return say(describeRuns(runs), runs);
}

/** With no step named, it means the only one that the run has ever asked about, so that a repeat cannot approve the next. */
async function decideStep(exchange: Exchange, run_id: string, step: string, verdict: Verdict): Promise<Handled> {
  exchange.caller.require('approve');
  const { run, plan } = await exchange.loops.withPlan(run_id);
  const waiting = (await callsOf(exchange, run)).map(({ call: { call_id } }) => ({
    call_id,
    id: plan?.steps[Number(call_id.split(':').at(-2))]?.id,
  }));
  const meant = waiting.find(({ id }) => (step ? id === step : run?.approvals_asked === 1));
  if (!meant) {
    const names = waiting.map(({ id }) => id).join(', ');
    throw new ParleyError(
      'not_pending',
      names ? `Name the step that you mean: ${names}.` : 'No step of that run waits for approval. See /approvals.',
    );
  }
  const { publish } = await decideCall(exchange, { ...verdict, loop_id: run_id, call_id: meant.call_id });
  const content = `${verdict.decision === 'approve' ? 'Approved' : 'Rejected'} the step ${meant.id}.`;
  return {
    reply: { type: 'status', content, in_reply_to: run_id, data: { run_id, step: meant.id, ...verdict } },
    publish,
  };
}
