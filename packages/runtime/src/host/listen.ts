import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { ParleyError, reasonOf } from '@parley/protocol';

/** Listens and returns the port. `remedy` ends the one-line error that a busy or forbidden address gets. */
export async function listen(server: Server, host: string, port: number, remedy: string): Promise<number> {
  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const problem = busy
      ? `Port ${port} on ${host} is in use`
      : `Cannot listen on ${host}:${port} (${reasonOf(error)})`;
    throw new ParleyError('unavailable', `${problem}. ${remedy}.`);
  }
}

/** Checks that a port is free for another process to listen on, or finds one when `port` is 0. */
export async function freePort(host: string, port: number, remedy: string): Promise<number> {
  const probe = createServer();
  const found = await listen(probe, host, port, remedy);
  await once(probe.close(), 'close');
  return found;
}
