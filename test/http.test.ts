import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SignJWT, UnsecuredJWT } from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { layouts, startMesh } from './support/mesh.ts';
import { unique, until } from './support/scratch.ts';

describe.each(layouts('split'))('the HTTP API (%s)', (layout) => {
  let [mesh, url] = [];
  beforeAll(async () => {
    mesh = await startMesh({ layout, config: { agentic_dispatch: { wait_timeout: '5s' } } });
    url = mesh.of('agentic-dispatch').url;
  });

  test('POST /message acknowledges, and the loop can be read at once and later', async () => {
    const release = mesh.model.hold('later');
    const { status, body } = await mesh.api('ana', '/message', { content: 'later' });
    const id = body.in_reply_to;
    expect([status, body.type, body.content]).toEqual([200, 'status', `Task submitted. Loop: ${id}`]);
    expect((await mesh.api('ana', `/loops/${id}`)).body).toMatchObject({
      loop_id: id,
      user_id: 'ana',
      channel_type: 'http',
    });

    release();
    await expect
      .poll(async () => (await mesh.api('ana', `/loops/${id}`)).body)
      .toMatchObject({ state: 'complete', outcome: 'success', result: 're: later', tokens_in: 20, tokens_out: 5 });
    expect((await mesh.api('ana', `/loops/${id}`)).body).not.toHaveProperty('history');
  });

  test('?wait=true returns the answer, and its channel_id carries the conversation on', async () => {
    const first = await mesh.api('ana', '/message?wait=true', { content: 'one' });
    expect(first).toMatchObject({ status: 200, body: { type: 'result', content: 're: one' } });
    await mesh.api('ana', '/message?wait=true', { content: 'two', channel_id: first.body.channel_id });
    await mesh.api('ana', '/message?wait=true', { content: 'three' });
    expect(['two', 'three'].map((text) => mesh.model.callsFor(text)[0].body.messages.length)).toEqual([3, 1]);
  });

  test('a wait that runs out is 202, and the same message_id collects the answer without a second call', async () => {
    const [release, message] = [mesh.model.hold('patience'), { content: 'patience', message_id: unique() }];
    expect(await mesh.api('ana', '/message?wait=true', message)).toMatchObject({
      status: 202,
      body: { type: 'status' },
    });
    release();
    await mesh.client.settled();
    expect((await mesh.api('ana', '/message?wait=true', message)).body.content).toBe('re: patience');
    expect(mesh.model.callsFor('patience')).toHaveLength(1);
  });

  test.each(['web', 'slim'])('a token cannot speak as the channel type %s', async (channel_type) => {
    const { body } = await mesh.api('ana', '/message?wait=true', {
      content: 'hi',
      channel_type,
      channel_id: 'their-room',
    });
    expect(body).toMatchObject({ type: 'result', channel_type: 'http' });
    expect(await mesh.client.stored(`user.response.${channel_type}.their-room`)).toEqual([]);
  });

  test("a retry gets its own text's answer, also after the duplicate window", async () => {
    const post = (content) =>
      mesh.api('ana', '/message?wait=true', { content, message_id: 'reused', channel_id: 'retries' });
    for (const content of ['/help', 'the one', '/loops']) await post(content);
    expect((await post('the one')).body.content).toBe('re: the one');

    // Sent with no Nats-Msg-Id, a message is as unknown to the server as one from before its window.
    const user = mesh.client.user({ channel_type: 'http', channel_id: 'retries', user_id: 'ana' });
    await user.send('long ago', { message_id: 'reused' });
    await mesh.client.settled();
    expect((await post('long ago')).body.content).toBe('re: long ago');
    expect(mesh.model.callsFor('long ago')).toHaveLength(1);
  });

  test('commands work as in chat', async () => {
    expect((await mesh.api('ana', '/message', { content: '/help' })).body.content).toContain('/cancel');
    expect(await mesh.api('ana', '/message?wait=true', { content: '/nope' })).toMatchObject({
      status: 200,
      body: { type: 'error' },
    });
  });

  test('a user sees their own loops from every channel, and an admin sees all', async () => {
    const own = await mesh.client.user({ user_id: 'cara' }).ask('on the web');
    const partner = await mesh.client.user({ user_id: 'cara', channel_type: 'slim' }).ask('an impostor');
    const ids = async (user, query = '') => (await mesh.api(user, `/loops${query}`)).body.map(({ loop_id }) => loop_id);

    expect(await ids('cara')).toEqual([own.in_reply_to]);
    expect(await ids('cara', '?state=failed')).toEqual([]);
    expect(await ids('ana', '?user_id=cara')).toEqual([]);
    expect(await ids('admin', '?user_id=cara&state=complete')).toEqual([partner.in_reply_to, own.in_reply_to]);
    expect(await ids('admin', '?limit=1')).toEqual([partner.in_reply_to]);
    expect((await mesh.api('admin', `/loops/${own.in_reply_to}`)).status).toBe(200);
    for (const id of [own.in_reply_to, `COMPLETE_${own.in_reply_to}`, '%2A', 'x'.repeat(5000)]) {
      expect((await mesh.api('ana', `/loops/${id}`)).status).toBe(404);
    }
  });

  test('only its owner signals a loop or reads its trajectory', async () => {
    const release = mesh.model.hold('signalled');
    const id = (await mesh.api('ana', '/message', { content: 'signalled' })).body.in_reply_to;
    const signal = (user, type) => mesh.api(user, `/loops/${id}/signal`, { type, reason: 'testing' });
    expect((await signal('cara', 'cancel')).status).toBe(404);
    expect((await mesh.api('cara', `/loops/${id}/trajectory`)).status).toBe(404);

    for (const [type, state] of Object.entries({ pause: 'paused', resume: 'exploring', cancel: 'cancelled' })) {
      expect((await signal('ana', type)).body).toMatchObject({ loop_id: id, signal: type, accepted: true });
      await until(async () => (await mesh.api('ana', `/loops/${id}`)).body.state === state);
    }
    expect(await signal('ana', 'pause')).toMatchObject({ status: 200, body: { accepted: false } });
    expect((await mesh.api('ana', `/loops/${id}/trajectory`)).body).toMatchObject({
      loop_id: id,
      outcome: 'cancelled',
    });
    release();
  });

  test('/commands, /health and /debug/state describe the service', async () => {
    const commands = (await mesh.api('ana', '/commands')).body;
    expect('/cancel x').toMatch(new RegExp(commands.find(({ name }) => name === 'cancel').pattern));
    expect(commands.map(({ name }) => name)).not.toContain('approve');
    expect(await mesh.api('ana', '/health')).toMatchObject({ status: 200, body: { healthy: true, error_count: 0 } });
    const { body } = await mesh.api('admin', '/debug/state');
    expect(body).toMatchObject({ started: true, loop_count: 0, commands: expect.arrayContaining(['approve']) });
    expect(Object.keys(body.config)).toEqual(['default_role', 'default_model', 'auto_continue', 'stream_name']);
  });

  test.each([
    [400, 'invalid_json', '/message', '{'],
    [400, 'invalid_message', '/message', '[]'],
    [400, 'invalid_message', '/message', {}],
    [400, 'invalid_message', '/loops?state=asleep', undefined],
    [400, 'invalid_message', '/loops/x/signal', { type: 'retry' }],
    [403, 'permission_denied', '/debug/state', undefined],
    [403, 'permission_denied', '/message', { content: 'x', user_id: 'admin' }],
    [404, 'not_found', '/nothing', undefined],
    [413, 'message_too_large', '/message', { content: 'x'.repeat(600_000) }],
  ])('%i %s for %s', async (status, code, path, body) => {
    expect(await mesh.api('ana', path, body)).toMatchObject({ status, body: { type: 'error', code } });
  });

  test('every route refuses a caller without a good token', async () => {
    const secret = readFileSync(join(mesh.dataDir, 'secrets/token-secret'));
    const sign = ({ key = secret, typ = 'parley-user+jwt', aud = 'parley-api', exp = '1h' }) =>
      new SignJWT({ sub: 'admin', aud }).setProtectedHeader({ alg: 'HS256', typ }).setExpirationTime(exp).sign(key);
    const statusWith = async (token, [method, path]) =>
      (
        await fetch(`${url}/agentic-dispatch${path}`, {
          method,
          headers: token ? { authorization: `Bearer ${token}` } : {},
        })
      ).status;
    const bad = await Promise.all([
      undefined,
      'nonsense',
      new UnsecuredJWT({ sub: 'admin', aud: 'parley-api' }).setExpirationTime('1h').encode(),
      ...[{ key: Buffer.alloc(32) }, { typ: 'JWT' }, { aud: 'other' }, { exp: '1s ago' }].map(sign),
    ]);

    expect(await statusWith(await sign({}), ['GET', '/loops'])).toBe(200);
    for (const route of [
      ['POST', '/message'],
      ['POST', '/message?stream=true'],
      ['POST', '/loops/x/signal'],
      ['POST', '/loops/x/approval'],
      ['GET', '/loops'],
      ['GET', '/loops/x'],
      ['GET', '/loops/x/trajectory'],
      ['GET', '/approvals'],
      ['GET', '/activity'],
      ['GET', '/commands'],
      ['GET', '/health'],
      ['GET', '/debug/state'],
    ]) {
      for (const token of bad) expect(await statusWith(token, route)).toBe(401);
    }
  });

  test('health, readiness and metrics need no token', async () => {
    for (const { url } of mesh.processes) {
      for (const path of ['/healthz', '/readyz']) expect((await fetch(url + path)).status).toBe(200);
    }
    const release = mesh.model.hold('counted');
    await mesh.api('ana', '/message', { content: 'counted' });
    await until(() => mesh.model.callsFor('counted').length);
    const metrics = () => fetch(`${url}/metrics`).then((response) => response.text());
    await expect.poll(metrics).toContain('router_loops_active 1');
    expect(await metrics()).toMatch(/router_messages_received_total\{channel_type="http"\} [1-9]/);
    expect(await metrics()).toMatch(
      /parley_messages_total\{consumer="agentic-dispatch-user-message",outcome="handled"\} [1-9]/,
    );
    release();
  });
});
