import { accessUses, guardRoutes, openAccess } from '@parley/access';
import { ConsentDesk, deskUses } from '@parley/gateway';
import {
  buckets,
  channelSubjects,
  HTTP_CHANNEL,
  LIST_WORKFLOWS,
  matchesAny,
  type Principal,
  subjects,
} from '@parley/protocol';
import { agentFor, configError, defineService } from '@parley/runtime';
import { loadCommands } from './commands/load-custom.ts';
import { Conversation } from './conversation.ts';
import { openDoor } from './door.ts';
import { actingAs, type Dispatch } from './exchange.ts';
import { dispatchRoutes } from './http/routes.ts';
import { LoopDirectory } from './loop-directory.ts';
import { dispatchMetrics } from './metrics.ts';
import { inOpenAiTerms } from './openai/errors.ts';
import { openAiRoutes } from './openai/routes.ts';
import { promptForApproval } from './prompt-for-approval.ts';
import { finalResponse, refusal, signalRefusal } from './responses.ts';
import { routeMessage } from './route-message.ts';
import { DispatchSettings } from './settings.ts';
import { vouchForDecision, vouchForSignal } from './vouch.ts';

const overHttp = channelSubjects(HTTP_CHANNEL);
const httpMessages = { ...subjects.userMessage, filter: overHttp.messages };

/** Stands between users and loops: messages become tasks or commands, and each loop's end becomes its one answer. */
export const agenticDispatch = defineService({
  name: 'agentic-dispatch',
  config: DispatchSettings,
  uses: [
    accessUses,
    deskUses,
    {
      reads: [subjects.userMessage, subjects.agentComplete, buckets.loops, buckets.runs, buckets.plans],
      publishes: [
        subjects.userResponse,
        subjects.agentTask,
        subjects.agentSignal,
        subjects.agentDecision,
        httpMessages,
      ],
      writes: [buckets.conversations],
      keeps: [subjects.userMessage.stream, subjects.deadLetter.stream],
      broadcasts: ['order.>', LIST_WORKFLOWS],
      listens: ['order.>', 'relay.>', 'agent.stream.>', overHttp.responses, overHttp.deltas],
    },
  ],
  async start({ bus, config, mesh, http, log, metrics, stopping }) {
    if (!agentFor(mesh, config.default_role)) {
      throw configError(mesh, 'agentic_dispatch.default_role', `names ${config.default_role}. Add that under agents`);
    }
    const access = openAccess(bus, mesh);
    const loops = new LoopDirectory(bus);
    const dispatch: Dispatch = {
      org: mesh.org.id,
      config,
      agents: [...mesh.agents.keys()].filter((name) => matchesAny(name, config.selectable_agents)),
      bus,
      log,
      stopping,
      startedAt: Date.now(),
      commands: await loadCommands(mesh, config.commands),
      loops,
      door: openDoor(config, loops),
      conversations: bus.store(buckets.conversations, Conversation),
      desk: new ConsentDesk(bus, mesh),
      revocations: access.revocations,
      needsStepUp: mesh.identity.oidc?.step_up !== undefined,
      metrics: dispatchMetrics(metrics, () => loops.countUnfinished()),
    };

    const actingNow = (principal: Principal) => actingAs(dispatch, principal, { at: new Date().toISOString() });
    http.route('/agentic-dispatch', guardRoutes(access, dispatchRoutes, actingNow));
    http.use('/v1/*', inOpenAiTerms);
    http.route('/v1', guardRoutes(access, openAiRoutes, actingNow));
    for (const type of mesh.nats.channels) bus.relayFor(type);
    bus.consume(
      subjects.userMessage,
      { ordered: true, maxBytes: config.max_message_bytes, refuse: refusal },
      (message, delivery) => routeMessage(dispatch, message, delivery),
    );
    const vouching = { ordered: true, refuse: signalRefusal };
    bus.consume(subjects.userSignal, vouching, (signal, delivery) => vouchForSignal(dispatch, signal, delivery));
    bus.consume(subjects.agentSignal, vouching, (signal, delivery) => vouchForSignal(dispatch, signal, delivery));
    bus.consume(subjects.approvalResponse, vouching, (answer, delivery) =>
      vouchForDecision(dispatch, answer, delivery),
    );
    bus.consume(subjects.approvalPending, {}, (pending, delivery) => promptForApproval(dispatch, pending, delivery));
    bus.consume(subjects.agentComplete, {}, finalResponse);
    bus.consume(subjects.agentFailed, {}, finalResponse);
  },
});
