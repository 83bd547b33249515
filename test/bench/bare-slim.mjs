// Request and reply in an MLS group with the SLIM SDK alone: no signature, storage or audit.
// With a count it calls, and prints the calls a second. Without, it answers.
import * as slim from '@agntcy/slim-bindings';

const [url, server, count, inFlight] = process.argv.slice(2);
const named = (text) => slim.Name.fromString(text);
const own = named(count ? `${server}-caller` : server);

slim.initializeWithDefaults();
const service = slim.getGlobalService();
const app = service.createAppWithSecret(own, 'a-secret-for-the-benchmark-0123456789');
const connection = await service.connectAsync(slim.newInsecureClientConfig(url));
await app.subscribeAsync(own, connection);

if (!count) {
  console.log('listening');
  const session = await app.listenForSessionAsync(undefined);
  while (true)
    void session.publishAndWaitAsync((await session.getMessageAsync(undefined)).payload, undefined, undefined);
}

const config = {
  sessionType: slim.SessionType.Group,
  mlsSettings: { headerIntegrityValidationPercent: 100 },
  maxRetries: 5,
  interval: 500,
  metadata: new Map(),
};
const session = await app.createSessionAndWaitAsync(config, named(`${server}-group`));
await app.setRouteAsync(named(server), connection);
await session.inviteAndWaitAsync(named(server));

const body = () => new TextEncoder().encode(JSON.stringify({ id: crypto.randomUUID(), note: 'x'.repeat(200) })).buffer;
async function calls(total) {
  const send = () => void session.publishAndWaitAsync(body(), undefined, undefined);
  const started = performance.now();
  for (let sent = 0; sent < inFlight; sent++) send();
  for (let left = total; left > 0; left--) {
    await session.getMessageAsync(undefined);
    if (left > inFlight) send();
  }
  return Math.round((1000 * total) / (performance.now() - started));
}
await calls(Math.ceil(count / 5));
process.stdout.write(String(await calls(Number(count))), () => process.kill(process.pid, 'SIGKILL'));
