import { once } from 'node:events';
import {
  appendFileSync,
  copyFileSync,
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer, get } from 'node:http';
import { basename, join } from 'node:path';
import { fingerprintOf, issueToken } from '@parley/identity';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { localCompose, mountsOf, readCompose } from './support/compose.ts';
import { hasTool } from './support/has-tool.ts';
import { parley, ROOT, startParley } from './support/process.ts';
import { cleanUp, scratchDir } from './support/scratch.ts';

const NAMES = readdirSync(join(ROOT, 'services'));

describe('docker-compose.yml', () => {
  const services = Object.entries(readCompose().services);

  test('runs every service, and has Prometheus scrape each', () => {
    const run = services.filter(([, { command }]) => command?.[0] === 'run');
    expect(run.map(([, { command }]) => command[1]).sort()).toEqual(NAMES);
    const [job] = parse(readFileSync(join(ROOT, 'deploy/monitoring/prometheus.yml'), 'utf8')).scrape_configs;
    expect(job.static_configs[0].targets).toEqual(run.map(([name]) => `${name}:8420`));
  });

  test.each(services)('confines %s', (name, service) => {
    expect(service.cap_drop).toEqual(['ALL']);
    for (const port of service.ports ?? []) expect(port).toMatch(/^127\.0\.0\.1:/);
    if (name !== 'ollama')
      expect(service).toMatchObject({ read_only: true, user: expect.stringMatching(/^1000:|^nobody$/) });
    if (service.restart === 'no') return;
    expect(service.healthcheck.test[0]).toBe('CMD');
    for (const mount of mountsOf(service).filter(({ source }) => source === 'secrets' || source === 'shares')) {
      expect(mount).toMatchObject({ source: 'shares', read_only: true, volume: { subpath: name } });
    }
  });
});

describe('the compose project, as local processes', () => {
  let compose: Awaited<ReturnType<typeof localCompose>>;
  let authorization: string;
  let sharedAtFirst: Record<string, string>;

  const contentsOf = (dir) =>
    Object.fromEntries(globSync('*/*', { cwd: dir }).map((file) => [file, readFileSync(join(dir, file), 'utf8')]));
  const chat = (url) =>
    fetch(`${url}/agentic-dispatch/message?wait=true`, {
      method: 'POST',
      headers: { authorization },
      body: JSON.stringify({ content: 'hello' }),
    }).then((response) => response.json());

  beforeAll(async () => {
    compose = await localCompose();
    await compose.up('secrets');
    sharedAtFirst = contentsOf(compose.volume('shares'));
    await compose.up('slim-node', ...compose.meshServices);
    authorization = `Bearer ${await issueToken({ org: 'local', secret: Buffer.from(sharedAtFirst['operator/token-secret']), isNew: false }, 'ana', 600_000)}`;
  }, 180_000);

  test('answers a chat turn with no edit, and NATS flushes each write', async () => {
    expect(await chat(compose.url('agentic-dispatch:8420'))).toMatchObject({
      type: 'result',
      content: expect.stringContaining('hello'),
    });
    const { jetstream } = await (await fetch(`${compose.url('nats:8222')}/varz`)).json();
    expect(jetstream.config.sync_always).toBe(true);
    expect(compose.running['agentic-tools'].stdout).toMatch(/Idle +add a server under agentic_tools/);
  });

  test('gives each container only the secrets that it needs', () => {
    const holders = (file) =>
      Object.keys(sharedAtFirst)
        .flatMap((path) => (path.endsWith(`/${file}`) ? path.split('/')[0] : []))
        .sort();
    for (const name of NAMES) expect(holders(`parley-${name}`)).toEqual([name]);
    expect(holders('parley')).toEqual(['operator']);
    expect(holders('accounts.conf')).toEqual(['nats']);
    expect(holders('identity.json')).toEqual([]);
    expect(holders('token-secret')).toEqual(['a2a-bridge', 'agentic-dispatch', 'control', 'operator']);
    for (const name of ['agentic-loop', 'agentic-model', 'agentic-tools', 'workflow']) {
      expect(readdirSync(compose.volume('shares', name))).toEqual([`parley-${name}`]);
    }
    for (const path of Object.keys(sharedAtFirst)) expect(statSync(compose.volume('shares', path)).mode & 0o77).toBe(0);
  });

  test('calls a partner through its own SLIM node, with no restart', async () => {
    const rates = createServer((_, response) => response.end('{"price_eur":620}')).listen(0, '127.0.0.1');
    cleanUp(() => rates.close());
    await once(rates, 'listening');

    const cwd = scratchDir();
    const write = (path, content) => {
      mkdirSync(join(path, '..'), { recursive: true });
      writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
    };
    const quote = { url: `http://127.0.0.1:${rates.address().port}`, description: 'Quote', parameters: {} };
    write(join(cwd, 'parley.yaml'), {
      org: { id: 'globex' },
      agentic_tools: { http_tools: { quote } },
      slim_bridge: { slim_endpoint: compose.url('slim-node:46357'), reconnect_interval: '200ms' },
    });
    write(join(cwd, 'policy/partners/local.yaml'), 'trust: verified\noperations: { quote: { tool: quote } }\n');
    write(join(cwd, 'policy/sharing/local.yaml'), { quote: { price_eur: 'share' } });
    write(join(compose.config, 'policy/sharing/globex.yaml'), { quote: { to: 'share' } });
    const contract = join(compose.config, 'policy/contracts/shipping.yaml');
    write(
      contract,
      `id: shipping
version: 1.0.0
parties: [local, globex]
effective: 2020-01-01
expires: 2099-12-31
purposes: [shipping]
sla: { max_latency: 1m }
retention: 30d
operations:
  quote:
    provider: globex
    description: Quote a shipment
    request: { properties: { to: { type: string } } }
    response: { properties: { price_eur: { type: number } } }
`,
    );

    const ours = (...args) => compose.run('parley', ...args);
    async function theirs(...args) {
      const { code, stdout, stderr } = await parley(args, { cwd });
      expect(code, stderr).toBe(0);
      return stdout;
    }
    const accept = (card, keysDir) => {
      const { did } = JSON.parse(readFileSync(join(keysDir, 'keys.json'), 'utf8'));
      return ['partner', 'accept', card, '--fingerprint', fingerprintOf(did), '--ceiling', 'internal'];
    };
    write(join(cwd, 'local.card'), await ours('partner', 'invite'));
    write(join(compose.config, 'globex.card'), await theirs('partner', 'invite'));
    await ours(...accept('config/globex.card', join(cwd, '.parley/secrets')));
    await theirs(...accept('local.card', compose.volume('secrets')));
    await ours('contract', 'sign', 'config/policy/contracts/shipping.yaml');
    await theirs('contract', 'sign', contract);
    mkdirSync(join(cwd, 'policy/contracts'));
    copyFileSync(contract, join(cwd, 'policy/contracts/shipping.yaml'));

    await startParley(['up', '--port', '0'], { cwd }).prints('Parley is ready.');
    await ours('policy', 'apply');
    expect(await ours('call', 'globex', 'quote', '{"to":"Lyon"}')).toContain('620');
  }, 120_000);

  test('a backup is restored onto new volumes, with the keys put in first', async () => {
    const [dir, fresh] = [join(scratchDir(), 'monday'), await localCompose()];
    // A process would take a path under /tmp for one of its container's.
    const named = (project) => {
      symlinkSync(join(dir, '..'), join(project.config, 'backups'));
      return 'config/backups/monday';
    };
    await compose.run('parley', 'backup', named(compose));
    for (const file of ['identity.json', 'keys.json', 'token-secret'])
      copyFileSync(join(dir, file), fresh.volume('secrets', file));
    await fresh.up('nats');
    expect(await fresh.run('parley', 'restore', named(fresh))).toContain('The audit log verifies');
    expect(contentsOf(fresh.volume('shares'))['control/keys.json']).toBe(sharedAtFirst['control/keys.json']);
  }, 60_000);

  describe('once a2a-bridge, which was idle, has something to do', () => {
    beforeAll(async () => {
      appendFileSync(join(compose.config, 'parley.yaml'), 'a2a_bridge: { serve: true }\n');
      await compose.restart('a2a-bridge');
    });

    test('one origin is in front of all, which streams and keeps the metrics in', async ({ skip }) => {
      skip(!hasTool('nginx', '-v'), 'nginx is not installed');
      await compose.up('edge');
      // nginx cannot end its worker after a SIGKILL.
      cleanUp(() => compose.running.edge.kill('SIGTERM'));
      const edge = compose.url('edge:8080');
      async function ask(path) {
        // Unlike fetch, this sends the path as it is written.
        const [response] = await once(get(edge, { path, headers: { authorization }, agent: false }), 'response');
        cleanUp(() => response.destroy());
        return response;
      }

      expect(await chat(edge)).toMatchObject({ type: 'result' });
      for (const path of ['/v1/models', '/control/whoami', '/.well-known/agent-card.json', '/.well-known/jwks.json']) {
        expect((await ask(path)).statusCode, path).toBe(200);
      }
      expect((await fetch(`${edge}/a2a/jsonrpc`, { method: 'POST' })).status).toBe(401);
      const [first] = await once(await ask('/agentic-dispatch/activity'), 'data');
      expect(String(first)).toContain('retry:');
      for (const path of ['/metrics', '/%6detrics', '/v1/../metrics', '/v1/..\\metrics', '/a%2fb/%2E./metrics']) {
        expect([400, 404], path).toContain((await ask(path)).statusCode);
      }
    });

    test('no service has made a secret of its own, nor written outside its volumes', () => {
      expect(contentsOf(compose.volume('shares'))).toEqual(sharedAtFirst);
      for (const name of compose.meshServices) {
        const data = readdirSync(join(compose.running[name].root, 'srv/parley/.parley'));
        expect(data, name).toEqual(name === 'audit-sink' ? ['audit', 'secrets'] : ['secrets']);
      }
    });

    test('rotated keys reach the running services, and the other secrets stay as they are', async () => {
      const published = async () => (await fetch(`${compose.url('a2a-bridge:8420')}/.well-known/jwks.json`)).json();
      expect((await published()).keys).toHaveLength(2);
      await compose.run('parley', 'keys', 'rotate');
      await compose.run('secrets');
      expect((await published()).keys).toHaveLength(4);
      const changed = Object.entries(contentsOf(compose.volume('shares'))).filter(
        ([path, text]) => sharedAtFirst[path] !== text,
      );
      expect(new Set(changed.map(([path]) => basename(path)))).toEqual(new Set(['keys.json']));
    });
  });
});

describe('parley secrets', () => {
  function folder(nats = {}) {
    const cwd = scratchDir();
    writeFileSync(
      join(cwd, 'parley.yaml'),
      JSON.stringify({ nats: { url: 'nats://nats', logins_dir: 'logins', ...nats } }),
    );
    return cwd;
  }

  test('gives a channel its own login, under a name that Kubernetes takes', async () => {
    const cwd = folder({ channels: ['Web_Chat'] });
    expect((await parley(['secrets', 'out'], { cwd })).code).toBe(0);
    expect(parse(readFileSync(join(cwd, 'out/kustomization.yaml'), 'utf8')).secretGenerator).toContainEqual({
      name: 'channel-web-chat',
      files: ['channel-Web_Chat/parley-channel-Web_Chat'],
    });
  });

  test("overwrites neither a kustomization of the user's nor a service's folder", async () => {
    const cwd = folder();
    writeFileSync(join(cwd, 'kustomization.yaml'), 'resources: []\n');
    expect(await parley(['secrets', '.'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('overwritten'),
    });
    expect(await parley(['secrets', 'out', '--password', 'control'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is taken'),
    });
  });
});
