import * as slim from '@agntcy/slim-bindings';
import { cleanUp, unique, until } from './scratch.ts';

export const SECRET = 'a-secret-for-tests-0123456789-abcdefghij';

process.env.RUST_LOG = 'off';
slim.initializeWithDefaults();

const named = (text) => slim.Name.fromString(text);

/** Another organisation's program, written with the SLIM SDK and none of Parley's code. */
export async function connectPartner(url, name) {
  const service = new slim.Service(unique('partner'));
  const identity = { id: name.replaceAll(' ', '_'), data: SECRET };
  const app = name.includes(' ')
    ? service.createApp(
        named(name),
        new slim.IdentityProviderConfig.SharedSecret(identity),
        new slim.IdentityVerifierConfig.SharedSecret(identity),
      )
    : service.createAppWithSecret(named(name), SECRET);
  const connection = await service.connectAsync(slim.newInsecureClientConfig(url));
  await app.subscribeAsync(named(name), connection);
  let gone = false;

  /** One session, with every message heard in it. */
  function follow(session) {
    const group = {
      session,
      name: String(session.destination()),
      heard: [],
      closed: false,
      /** The SDK's notices, such as a member leaving. */
      notices: [],
      send(body) {
        const bytes = body instanceof Uint8Array ? body : Buffer.from(body.trim ? body : JSON.stringify(body));
        return session.publishAndWaitAsync(new Uint8Array(bytes).buffer, undefined, undefined);
      },
      answerTo: (id) => until(() => group.heard.find(({ in_reply_to }) => in_reply_to === id)),
      /** Sends a message, and returns the next one that is heard. */
      async ask(body) {
        const count = group.heard.length;
        await group.send(body);
        return until(() => group.heard[count]);
      },
      async invite(member) {
        await app.setRouteAsync(named(member), connection);
        await session.inviteAndWaitAsync(named(member));
      },
      leave: () => app.deleteSessionAndWaitAsync(session),
    };
    void (async () => {
      while (!group.closed && !gone) {
        try {
          const message = JSON.parse(Buffer.from((await session.getMessageAsync(undefined)).payload));
          group.heard.push(message);
          partner.heard.push(message);
        } catch (error) {
          group.notices.push(error.inner?.message);
          group.closed = error.inner?.message === 'session closed';
        }
      }
    })();
    return group;
  }

  const partner = {
    name,
    /** Every session that it was invited to, and every message heard in any session. */
    invitations: [],
    heard: [],
    answerTo: (id) => until(() => partner.heard.find(({ in_reply_to }) => in_reply_to === id)),
    /** Waits for the invitation that follows the first `count`. */
    invited: (count = 0) => until(() => partner.invitations[count]),
    /** Drops the connection. It uses no AbortSignal, because aborting a call as it finishes deadlocks the SDK. */
    end() {
      gone = true;
      return service.shutdownAsync().catch(() => {});
    },
    /** Starts a group, and invites a member. */
    async moderate(groupName, member, { mls = true } = {}) {
      const config = {
        sessionType: slim.SessionType.Group,
        mlsSettings: mls ? { headerIntegrityValidationPercent: 100 } : undefined,
        maxRetries: 5,
        interval: 500,
        metadata: new Map(),
      };
      const group = follow(await app.createSessionAndWaitAsync(config, named(groupName)));
      await group.invite(member);
      return group;
    },
  };

  void (async () => {
    while (true) partner.invitations.push(follow(await app.listenForSessionAsync(undefined)));
  })().catch(() => {});
  cleanUp(() => void partner.end());
  return partner;
}

export const task = (prompt, more = {}) => ({ type: 'task', task_id: unique('task'), prompt, ...more });
