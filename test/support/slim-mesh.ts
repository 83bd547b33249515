import { CORE, startMesh } from './mesh.ts';
import { until } from './scratch.ts';
import { SECRET } from './slim-partner.ts';

export const BRIDGE = 'acme/parley/bridge';

/** A mesh whose bridge has these settings, and is ready. */
export async function startBridgedMesh(slim_bridge, { layout = 'up', config = {} } = {}) {
  const mesh = await startMesh({
    layout,
    services: [...CORE, 'slim-bridge'],
    env: { SLIM_SECRET: SECRET },
    config: {
      org: { id: 'acme' },
      ...config,
      slim_bridge: {
        shared_secret_env: 'SLIM_SECRET',
        reconnect_interval: '200ms',
        max_reconnect_attempts: 100,
        ...slim_bridge,
      },
    },
  });
  const bridge = {
    get: (path) => fetch(mesh.of('slim-bridge').url + path),
    isReady: async () => (await bridge.get('/readyz')).ok,
    /** The bridge's log lines with this message. */
    logged: (msg) =>
      mesh.processes
        .flatMap(({ stderr }) => stderr.split('\n').slice(0, -1))
        .filter((line) => line.includes('"service":"slim-bridge"'))
        .map((line) => JSON.parse(line))
        .filter((line) => line.msg === msg),
    /** The newest process that holds the SDK as a `member` or as a `node`. */
    pidOf: (role) => bridge.logged('started the SLIM process').findLast(({ process }) => process === role).pid,
  };
  await until(bridge.isReady);
  return Object.assign(mesh, { bridge });
}
