import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { newAuthority } from './support/certificates.ts';
import { call, ownOrg } from './support/own-org.ts';
import { freePort, scratchDir, until } from './support/scratch.ts';
import { startSlimNode } from './support/slim-node.ts';
import { plainTool } from './support/tool-script.ts';
import { agree, startOrg, twoOrgs } from './support/two-meshes.ts';

const echo = (mesh) => plainTool(mesh.client, 'echo', () => ({ content: '{}' }));

function certificates() {
  const { ca_file, issue } = newAuthority();
  return { ca_file, ...issue('IP:127.0.0.1') };
}

test('a hosted node with mutual TLS carries a call, and turns away a client with no certificate', async () => {
  const [tls, [own, other], slim_endpoint] = [certificates(), await twoOrgs(), `https://127.0.0.1:${await freePort()}`];
  const [acme, globex] = await Promise.all([
    startOrg(own, { slim_endpoint, tls, host_node: true, node_tls: tls }),
    startOrg(other, { slim_endpoint, tls }),
  ]);
  await echo(globex);
  expect((await call(acme.client, 'globex__echo')).content).toBe('{}');

  const stranger = await startOrg(await ownOrg('initech'), {
    slim_endpoint,
    tls: { ca_file: tls.ca_file },
    max_reconnect_attempts: 1,
  });
  await stranger.of('slim-bridge').prints('cannot reach the SLIM node');
  expect(stranger.logs()).not.toMatch('connected to the SLIM node');
});

test("a node's token lets the bridge connect, a partner's name without its key does not join, and the SDK is recycled", async () => {
  const [secret, node_token_file] = ['a-secret-of-the-node-0123456789-abcdef', join(scratchDir(), 'token')];
  const token = new SignJWT({ sub: 'bridge', iss: 'node', aud: ['slim'] })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('1h');
  writeFileSync(node_token_file, await token.sign(Buffer.from(secret)));
  const [node, [own, other], impostor] = await Promise.all([startSlimNode(secret), twoOrgs(), ownOrg('globex')]);
  // The impostor trusts Acme, and Acme's policy knows nothing of it.
  await agree({ ...own, write() {} }, impostor, {});
  const settings = { slim_endpoint: node.url, node_token_file };

  const [acme, fake] = await Promise.all([startOrg(own, settings), startOrg(impostor, settings)]);
  await fake.of('slim-bridge').prints('connected to the SLIM node');
  const failures = () => acme.logs().split('inviting on').length;
  await until(() => failures() > 1);
  await fake.of('slim-bridge').kill('SIGTERM');
  expect(fake.logs()).not.toMatch('accepted an invitation');

  const globex = await startOrg(other, { ...settings, max_sdk_memory_mb: 1 });
  await echo(globex);
  const note = 'x'.repeat(400_000);
  await until(async () => {
    const results = await Promise.all([1, 2, 3, 4].map(() => call(acme.client, 'globex__echo', { note })));
    return results.every(({ content }) => content === '{}') && globex.logs().includes('max_sdk_memory_mb');
  });
  expect((await call(acme.client, 'globex__echo')).content).toBe('{}');
  expect(await acme.client.stored('audit.event.>')).not.toContainEqual(
    expect.objectContaining({ code: expect.anything() }),
  );
});
