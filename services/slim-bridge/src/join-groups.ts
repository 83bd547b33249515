import { frameIn, type Gateway } from '@parley/gateway';
import { channelSubjects, SLIM_CHANNEL, slimSessionSubjects, subjects } from '@parley/protocol';
import type { ServiceContext } from '@parley/runtime';
import { deliverAnswers } from './deliver-answer.ts';
import { groupsFor } from './groups.ts';
import { Inbox } from './inbox.ts';
import { memberSetup } from './member-setup.ts';
import { Membership } from './membership.ts';
import type { BridgeMetrics } from './metrics.ts';
import type { MemberSetup, Received } from './process-messages.ts';
import type { SlimSettings } from './settings.ts';
import { jwtIdentity, sharedSecretOf } from './slim-identity.ts';

/** The SDK waits for each message to be confirmed, so throughput comes from having several on their way. */
const ANSWERS_IN_FLIGHT = 32;

/** How long an unsigned answer waits for a partner that is away. */
const ANSWER_KEPT_MS = 3600_000;

/** How often the organisation's own SLIM key is checked for a change. */
const KEYS_POLL_MS = 1000;

export interface Joined {
  membership: Membership;
  leave(): Promise<void>;
}

/** Checks the settings, and returns what makes this replica the one that is in the groups. */
export function groupJoiner(
  service: ServiceContext<SlimSettings>,
  gateway: Gateway,
  metrics: BridgeMetrics,
): () => Joined {
  const { bus, config, mesh, log } = service;
  const fixed = memberSetup(config, mesh);
  const secret = sharedSecretOf(config, mesh);

  return () => {
    let partners = gateway.partners();
    let groups = groupsFor(config.groups, partners);
    const groupOf = (id: string) => groups.find((group) => group.id === id);
    const setup = (): MemberSetup => ({
      ...fixed,
      identity: secret ? { secret } : jwtIdentity(gateway.keys(), partners),
      groups: groups.map(({ id, name, members, isUnderContract }) => ({ id, name, members, isUnderContract })),
    });

    function receive(message: Received): Promise<void> {
      const group = groupOf(message.group);
      const frame = frameIn(message.body);
      if (!group) return Promise.resolve();
      if (!frame) return inbox.take(message, group);
      metrics.received.inc({ group: group.id, kind: 'frame' });
      return attachment.receive(frame, group.id);
    }

    const inbox = new Inbox(bus, { maxBytes: config.max_message_bytes, mesh }, log, metrics);
    const membership = new Membership(setup(), log, receive);
    const attachment = gateway.attach({
      isOpen: (group) => groupOf(group) !== undefined && membership.sessionOf(group).state === 'active',
      send: (group, frame) => membership.post(group, frame),
    });
    const answers = bus.consume(
      subjects.userResponse,
      { filter: channelSubjects(SLIM_CHANNEL).responses, concurrency: ANSWERS_IN_FLIGHT, giveUpAfter: ANSWER_KEPT_MS },
      deliverAnswers(membership, groupOf, config, metrics),
    );
    const { query, report } = slimSessionSubjects;
    const stopReporting = bus.listen(query, () => bus.broadcast(report, membership.sessions));

    function update(): void {
      try {
        membership.change(setup());
      } catch (error) {
        log.debug({ reason: String(error) }, 'the groups could not be changed; trying again');
      }
    }
    const unfollow = gateway.followPartners((current) => {
      partners = current;
      groups = groupsFor(config.groups, current);
      update();
    });
    const polling = setInterval(update, KEYS_POLL_MS);

    return {
      membership,
      async leave() {
        clearInterval(polling);
        unfollow();
        await Promise.all([attachment.detach(), answers.stop()]);
        await membership.leave();
        stopReporting();
        await inbox.close(mesh.shutdown_timeout);
      },
    };
  };
}
