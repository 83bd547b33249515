import { expect, test } from 'vitest';
import { hasTool } from './support/has-tool.ts';
import { ROOT } from './support/process.ts';
import { cleanUp, freePort, unique } from './support/scratch.ts';

test('docker-compose.yml builds, comes up healthy and answers a chat turn', { timeout: 900_000 }, async ({ skip }) => {
  skip(!hasTool('docker', 'compose', 'version'), 'docker compose is not installed');
  const { DockerComposeEnvironment, getContainerRuntimeClient, Wait } = await import('testcontainers');
  skip(!(await getContainerRuntimeClient().catch(() => {})), 'no Docker engine is running');

  const port = String(await freePort());
  const project = await new DockerComposeEnvironment(ROOT, 'docker-compose.yml')
    // The file's own project name would be that of a real deployment on this machine.
    .withProjectName(unique('parley-test'))
    .withEnvironment({
      PARLEY_IMAGE: 'parley:test',
      PARLEY_PORT: port,
      PARLEY_NATS_PORT: String(await freePort()),
      PARLEY_SLIM_PORT: String(await freePort()),
    })
    .withBuild()
    .withDefaultWaitStrategy(Wait.forHealthCheck())
    .withStartupTimeout(180_000)
    .up();
  cleanUp(() => project.down({ removeVolumes: true }));

  const asking = ['parley', '--config', 'config/parley.yaml', 'token', '--user', 'ana'];
  const { stdout: token } = await project.getContainer('control-1').exec(asking);
  const response = await fetch(`http://127.0.0.1:${port}/agentic-dispatch/message?wait=true`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token.trim()}` },
    body: JSON.stringify({ content: 'hello' }),
  });
  expect(await response.json()).toMatchObject({ type: 'result', content: expect.stringContaining('hello') });
});
