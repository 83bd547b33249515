import { startNats } from './nats-server.ts';
import { connectPlain } from './plain-client.ts';
import { freePort, until } from './scratch.ts';
import { startTap } from './slim-node.ts';

/**
 * Three real servers, with an account for each of `orgs`. Clients and routes alike go through relays that can be cut, and
 * the servers advertise no other way. `lag` delays what passes between servers.
 */
export async function startCluster(orgs, { lag = undefined } = {}) {
  const ports = [await freePort(), await freePort(), await freePort()];
  const routes = await Promise.all(ports.map((port) => startTap(`nats://127.0.0.1:${port}`, { keep: false, lag })));
  const accounts = Object.fromEntries(
    orgs.map((org) => [org, { jetstream: 'enabled', users: [{ user: org, password: org }] }]),
  );
  const address = ({ url }) => new URL(url).host;
  const nodes = await Promise.all(
    ports.map(async (port, at) => {
      const others = routes.filter((_, other) => other !== at).map((route) => `nats://${address(route)}`);
      const cluster = {
        name: 'test',
        listen: `127.0.0.1:${port}`,
        advertise: address(routes[at]),
        routes: others,
        no_advertise: true,
      };
      const server = await startNats({ server_name: `n${at}`, cluster, accounts });
      return Object.assign(server, {
        name: `n${at}`,
        route: routes[at],
        door: await startTap(server.url, { keep: false }),
      });
    }),
  );
  const connect = (org) =>
    until(() => connectPlain({ servers: nodes.map(({ url }) => url), user: org, pass: org }), 60_000);
  return { nodes, connect, urls: nodes.map(({ door }) => `nats://${address(door)}`) };
}
