import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Transform } from 'node:stream';
import { ROOT, start } from './process.ts';
import { cleanUp, freePort } from './scratch.ts';

const NODE = `
  import * as slim from '@agntcy/slim-bindings';
  slim.initializeWithDefaults();
  const [address, value] = process.argv.slice(1);
  const config = slim.newInsecureServerConfig(address);
  if (value) {
    const key = { algorithm: slim.JwtAlgorithm.Hs256, format: slim.JwtKeyFormat.Pem, key: new slim.JwtKeyData.Data({ value }) };
    const jwt = { key: new slim.JwtKeyType.Decoding({ key }), audience: ['slim'], duration: 3600000 };
    config.auth = new slim.ServerAuthenticationConfig.Jwt({ config: jwt });
  }
  await slim.getGlobalService().runServerAsync(config);
  console.log('listening');
  setInterval(() => {}, 60_000);
`;

/** A real SLIM node that is not Parley's. With a secret, it admits only the bearers of a JWT signed with that. */
export async function startSlimNode(secret = '') {
  const port = await freePort();
  const node = {
    url: `http://127.0.0.1:${port}`,
    process: undefined,
    async start() {
      const args = ['--input-type=module', '--eval', NODE, `127.0.0.1:${port}`, secret];
      node.process = start(process.execPath, args, { cwd: ROOT, env: { RUST_LOG: 'off' } });
      await node.process.prints('listening');
    },
    kill: () => node.process.kill(),
  };
  await node.start();
  return node;
}

const delaying = (lag) => new Transform({ transform: (chunk, _, pass) => setTimeout(pass, lag(), null, chunk) });

/** Relays TCP to a node, and with `keep` keeps every byte of both directions. `lag` gives each piece its delay. */
export async function startTap(nodeUrl, { keep = true, lag = undefined } = {}) {
  const [port, chunks, sockets] = [await freePort(), { up: [], down: [] }, new Set()];
  const server = createServer({ noDelay: true }, (client) => {
    const node = connect({ port: new URL(nodeUrl).port, host: '127.0.0.1', noDelay: true });
    for (const [from, to, direction] of [
      [client, node, 'up'],
      [node, client, 'down'],
    ]) {
      sockets.add(from);
      if (keep) from.on('data', (chunk) => chunks[direction].push(chunk));
      from.on('error', () => to.destroy());
      (lag ? from.pipe(delaying(lag)) : from).pipe(to);
    }
  });
  const tap = {
    url: `http://127.0.0.1:${port}`,
    /** The directions in which the text crossed. */
    saw: (text) => Object.keys(chunks).filter((direction) => Buffer.concat(chunks[direction]).includes(text)),
    mend: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    cut() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  cleanUp(tap.cut);
  await tap.mend();
  return tap;
}
