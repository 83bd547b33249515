import { claimsOf } from './foreign-org.ts';
import { until } from './scratch.ts';
import { startBridgedMesh } from './slim-mesh.ts';
import { startSlimNode } from './slim-node.ts';
import { connectPartner } from './slim-partner.ts';

export const MEMBER = 'globex/sales/agent';

/** A partner's file. All such partners are in one group, where one SLIM member carries their envelopes. */
export const partnerFile = (org, more = {}) => ({
  did: org.did,
  keys: org.keys(),
  trust: 'verified',
  classification_ceiling: 'internal',
  rate_limit_per_minute: 1000,
  groups: ['trade'],
  ...more,
});

/** Starts `acme`, whose policy is written, with a member of its group that speaks for the foreign `orgs`. */
export async function startContractMesh(acme, orgs, config = {}) {
  const node = await startSlimNode();
  const member = await connectPartner(node.url, MEMBER);
  const settings = {
    slim_endpoint: node.url,
    groups: [{ id: 'trade', members: [MEMBER] }],
    max_message_bytes: 100_000,
  };
  const mesh = await startBridgedMesh(settings, { config: { ...acme.config, ...config } });
  await until(() => mesh.bridge.logged('a member joined').length);

  const opened = new Map();
  const wire = {
    member,
    send: (envelopes, more = {}) =>
      member.invitations
        .at(-1)
        .send({ type: 'parley-envelopes', to: acme.did, envelopes: [envelopes].flat(), ...more }),
    /** Every envelope that has come, resends too, opened by the organisation that it is for. */
    heard: () =>
      Promise.all(
        member.heard.flatMap(({ to, card, envelopes = [] }) =>
          envelopes.map(
            (jws) => opened.get(jws) ?? opened.set(jws, orgs.find(({ did }) => did === to).open(jws, card)).get(jws),
          ),
        ),
      ),
    first: (test) => until(async () => (await wire.heard()).find(test)),
    /** Waits for an envelope, and gives its receipt. */
    async take(test) {
      const envelope = await wire.first(test);
      const received = [{ id: envelope.jti, digest: envelope.digest }];
      const org = orgs.find(({ did }) => did === envelope.aud);
      await wire.send(
        await org.envelope(acme, {}, { kind: 'receipt', received, content: undefined, digest: undefined }),
      );
      return envelope;
    },
    /** Sends an envelope, and returns the first one about it. */
    async ask(jws, more = {}) {
      await wire.send(jws, more);
      return wire.take(({ in_reply_to }) => in_reply_to === claimsOf(jws).jti);
    },
    /** Sends an envelope about one that came. */
    async reply(org, { jti, contract, operation }, kind, data, claims = {}) {
      const about = { kind, in_reply_to: jti, contract, operation, classification: 'public' };
      const jws = await org.envelope(acme, data, { ...about, ...claims });
      await wire.send(jws);
      return claimsOf(jws);
    },
  };
  return { mesh, wire };
}
