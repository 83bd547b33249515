import { openChannel } from '@parley/client';
import { beforeAll, expect, test } from 'vitest';
import { embeddedAccess, startMesh } from './support/mesh.ts';
import { cleanUp, unique, until } from './support/scratch.ts';

let [mesh] = [];
beforeAll(async () => {
  mesh = await startMesh();
});

async function open(type, options = { dataDir: mesh.dataDir }) {
  const channel = await openChannel(type, options);
  cleanUp(() => channel.close());
  return channel;
}

test('ask reports progress and resolves with the final response, whatever the ids', async () => {
  const { servers: url, user, pass: password } = embeddedAccess(mesh.dataDir);
  const [channel, progress] = [await open('my chat.app', { url, user, password }), []];
  const message = { channel_id: '#général > *', user_id: 'zoë@example.com', content: 'hello' };
  expect(await channel.ask(message, { onProgress: ({ type }) => progress.push(type) })).toMatchObject({
    ...message,
    content: 're: hello',
  });
  expect(progress).toEqual(['status']);
});

test('responses sent while the channel was away arrive in order, and one whose handler throws comes again', async () => {
  const [type, seen] = [unique(), []];
  const away = await open(type);
  const message_id = await away.send({ channel_id: 'room', user_id: 'ana', content: 'while away' });
  await away.close();
  await mesh.client.first(`user.response.${type}.room`, ({ final }) => final);

  (await open(type)).onResponse((response) => {
    if (seen.push(response) === 1) throw new Error('the chat platform is down');
  });
  await until(() => seen.at(-1)?.final);
  expect(seen).toMatchObject([{ type: 'status' }, { type: 'status' }, { type: 'result', message_id }]);
});

test('a message that is too large for NATS still gets its error', async () => {
  const response = await (await open('big')).ask({ channel_id: 'c', user_id: 'u', content: 'x'.repeat(2_000_000) });
  expect(response).toMatchObject({ type: 'error', code: 'message_too_large' });
});

test('an invalid message is refused before it is sent', async () => {
  await expect((await open('web')).send({ channel_id: 'c', user_id: '', content: 'x' })).rejects.toMatchObject({
    code: 'invalid_message',
  });
});
