import { setTimeout as sleep } from 'node:timers/promises';
import { insist, PATIENCE_MS } from './cluster-org.ts';
import { until } from './scratch.ts';

/** How many messages the noisy user sends at once. */
export const FLOOD = 500;

/** Waits until every stream has a leader, and followers that are up to date. */
export const allInStep = ({ jsm }) =>
  insist(async () => {
    const isWhole = ({ leader, replicas }) => leader && replicas.every(({ current }) => current);
    const behind = (await jsm.streams.list().next()).filter(({ cluster }) => !isWhole(cluster));
    if (behind.length) throw new Error(JSON.stringify(behind.map(({ config, cluster }) => [config.name, cluster])));
  });

/** Each fault strikes, and resolves once it is mended. `pick` chooses its victim, and `load` is the users' traffic. */
export function clusterFaults({ cluster, node, orgs: [acme, globex], load, pick }) {
  const { client } = acme;
  let floods = 0;
  return {
    async 'kill a stream leader'() {
      const stream = pick(['AGENT', 'USER', 'KV_AGENT_LOOPS']);
      const leader = await until(async () => (await client.jsm.streams.info(stream)).cluster.leader, PATIENCE_MS);
      const server = cluster.nodes.find(({ name }) => name === leader);
      await server.kill();
      await until(
        async () => ![undefined, leader].includes((await client.jsm.streams.info(stream)).cluster.leader),
        PATIENCE_MS,
      );
      await server.start();
    },
    async 'freeze the holder of a lease'() {
      const { replicas } = pick([acme, globex]);
      const holds = ({ stderr }) => stderr.lastIndexOf('took the lease') > stderr.lastIndexOf('lost the lease');
      await until(() => replicas.filter(holds).length === 1, PATIENCE_MS);
      const [holder, other] = holds(replicas[0]) ? replicas : replicas.toReversed();
      process.kill(holder.pid, 'SIGSTOP');
      await until(() => holds(other), PATIENCE_MS).finally(() => process.kill(holder.pid, 'SIGCONT'));
      await until(() => !holds(holder), PATIENCE_MS);
    },
    async 'cut links'() {
      const links = pick([cluster.nodes.map(({ door }) => door), cluster.nodes.map(({ route }) => route)]);
      for (const link of links) link.cut();
      // The outage's length is part of the fault, and no wait for something to happen.
      await sleep(pick([500, 2000, 6000]));
      await Promise.all(links.map((link) => link.mend()));
    },
    async 'restart everything in turn'() {
      for (const server of cluster.nodes) await allInStep(client).then(server.kill).then(server.start);
      await node.kill().then(node.start);
      for (const org of [acme, globex])
        for (const at of [0, 1]) await org.replicas[at].kill(pick(['SIGKILL', 'SIGTERM'])).then(() => org.start(at));
    },
    async 'delete a consumer'() {
      const [stream, name] = pick([
        ['AGENT', 'agentic-model-agent-request-all'],
        ['AGENT', 'agentic-dispatch-agent-complete'],
        ['AGENT', 'tool-exec-charge'],
        ['USER', 'agentic-dispatch-user-message'],
      ]);
      await insist(() => client.jsm.consumers.delete(stream, name));
    },
    async 'flood from one user'() {
      const flood = Array.from({ length: FLOOD }, (_, n) => `f${floods}-${n}`);
      floods++;
      await Promise.all(flood.map((id) => load.send('irc', id, 'noisy', 'noise')));
    },
    async 'fill a stream'() {
      const stream = pick(['USER', 'AGENT']);
      const complaints = () =>
        load.refusals +
        acme.all
          .map(({ stderr }) => stderr)
          .join()
          .split(`"stream":"${stream}"`).length;
      const [before, { state }] = [complaints(), await insist(() => client.jsm.streams.info(stream))];
      await insist(() => client.jsm.streams.update(stream, { discard: 'new' }));
      await insist(async () =>
        client.jsm.streams.update(stream, {
          max_bytes: Math.max(state.bytes, (await client.jsm.streams.info(stream)).state.bytes) + 200_000,
        }),
      );
      await until(() => complaints() > before || load.isIdle(), PATIENCE_MS);
      await insist(() => client.jsm.streams.update(stream, { max_bytes: -1 }));
    },
  };
}
