import { lookup } from 'node:dns/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, type Logger, type MeshConfig } from '@parley/runtime';
import { readTls } from './member-setup.ts';
import { mistakeIn, type SlimSettings } from './settings.ts';
import { Supervisor } from './supervise.ts';

const START_PATIENCE_MS = 5000;

/** Runs a SLIM node at the endpoint's address, in a process of its own so that it outlasts a restart of the member. */
export async function hostNode(config: SlimSettings, mesh: MeshConfig, log: Logger): Promise<Supervisor> {
  const url = new URL(config.slim_endpoint);
  const mistake = (problem: string) => mistakeIn(mesh, 'slim_endpoint', problem);
  const port = Number(url.port || (config.node_tls ? 443 : 80));
  if (port === 0) throw mistake('has port 0, where partners could not find the node. Choose a port');
  // The SDK listens on addresses only, not on host names.
  const { address: host, family } = await lookup(url.hostname.replace(/^\[|\]$/g, '')).catch(() => {
    throw mistake(`names ${url.hostname}, which has no address. With host_node, use one of this machine's`);
  });
  await freePort(host, port, 'Stop what uses it, or choose another in slim_bridge.slim_endpoint');

  const scheme = url.protocol.startsWith('ws') ? `${url.protocol}//` : '';
  const address = `${scheme}${family === 6 ? `[${host}]` : host}:${port}`;
  const tls = readTls(config, 'node_tls', mesh);
  const node = new Supervisor(() => ({ role: 'node', address, tls }), log);
  // A member that came too early would wait a whole `reconnect_interval`.
  const deadline = Date.now() + START_PATIENCE_MS;
  while (node.problem && Date.now() < deadline) await sleep(10);
  return node;
}
