// Another organisation's program. It uses only the SLIM SDK: it waits to be invited, sends a task and prints the result.
//
//   export SLIM_SECRET=$(openssl rand -hex 32)
//   npm run -s parley -- up --config examples/slim-partner/parley.yaml &
//   node examples/slim-partner/partner.mjs "Quote 40 pallets to Lyon"
import { randomUUID } from 'node:crypto';
import * as slim from '@agntcy/slim-bindings';

const { SLIM_SECRET, SLIM_ENDPOINT = 'http://127.0.0.1:46357' } = process.env;
const prompt = process.argv[2] ?? 'hello';
if (!SLIM_SECRET) throw new Error('Set SLIM_SECRET to the secret that the mesh was started with.');

const quiet = slim.newTracingConfigWith('error', false, false, []);
slim.initializeWithConfigs(slim.newRuntimeConfig(), quiet, [slim.newServiceConfig()]);
const service = slim.getGlobalService();
const name = slim.Name.fromString('globex/sales/agent');
const app = service.createAppWithSecret(name, SLIM_SECRET);
await app.subscribeAsync(name, await service.connectAsync(slim.newInsecureClientConfig(SLIM_ENDPOINT)));

const session = await app.listenForSessionAsync(60_000);
if (!session.config().mlsSettings) throw new Error('The invitation is without MLS.');

const task = { type: 'task', task_id: randomUUID(), prompt };
await session.publishAndWaitAsync(new TextEncoder().encode(JSON.stringify(task)).buffer, undefined, undefined);

// Every member hears every answer, so look for the one to this task.
let answer;
do {
  const { payload } = await session.getMessageAsync(120_000);
  answer = JSON.parse(new TextDecoder().decode(payload));
} while (answer.in_reply_to !== task.task_id);

console.log(answer.status === 'success' ? answer.content : `${answer.code}: ${answer.error}`);
await app.deleteSessionAndWaitAsync(session);
process.exit(answer.status === 'success' ? 0 : 1);
