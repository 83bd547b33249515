import { tokenKey } from '@parley/identity';
import { buckets, subjects } from '@parley/protocol';
import { agentFor, configError, defineService } from '@parley/runtime';
import { Conversation } from './conversation.ts';
import { dispatchRoutes } from './http/routes.ts';
import { LoopDirectory } from './loop-directory.ts';
import { dispatchMetrics } from './metrics.ts';
import { finalResponse, refusal } from './responses.ts';
import { routeMessage } from './route-message.ts';
import { DispatchSettings } from './settings.ts';

/** Stands between users and loops: messages become tasks or commands, and each loop's end becomes its one answer. */
export const agenticDispatch = defineService({
  name: 'agentic-dispatch',
  config: DispatchSettings,
  start({ bus, config, mesh, http, metrics, stopping }) {
    if (!agentFor(mesh, config.default_role)) {
      throw configError(mesh, 'agentic_dispatch.default_role', `names ${config.default_role}. Add that under agents`);
    }
    const loops = new LoopDirectory(bus);
    const dispatch = {
      org: mesh.org.id,
      config,
      loops,
      conversations: bus.store(buckets.conversations, Conversation),
      metrics: dispatchMetrics(metrics, () => loops.countUnfinished()),
    };

    http.route('/agentic-dispatch', dispatchRoutes(dispatch, bus, tokenKey(mesh), stopping));
    bus.consume(
      subjects.userMessage,
      { ordered: true, maxBytes: config.max_message_bytes, refuse: refusal },
      (message, delivery) => routeMessage(dispatch, message, delivery),
    );
    bus.consume(subjects.agentComplete, {}, finalResponse);
    bus.consume(subjects.agentFailed, {}, finalResponse);
  },
});
