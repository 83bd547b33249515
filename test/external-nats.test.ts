import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nkeys } from 'nats';
import { expect, test } from 'vitest';
import { startNats } from './support/nats-server.ts';
import { connectPlain } from './support/plain-client.ts';
import { parley, startParley } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';

const SECRET = 'canary-secret';

function configure(cwd, nats) {
  writeFileSync(
    join(cwd, 'parley.yaml'),
    JSON.stringify({ nats: { connect_timeout: '1s', ...nats }, http: { port: 0 } }),
  );
  return { cwd, env: { NATS_SECRET: SECRET } };
}

async function answersThrough(options) {
  const running = startParley(['up'], options);
  await running.prints('Parley is ready');
  const { stdout } = await parley(['send', 'hello'], options);
  await running.kill('SIGTERM');
  return stdout.startsWith('You said: hello') && !(running.stdout + running.stderr).includes(SECRET);
}

test('a token, from the environment', async () => {
  const { url } = await startNats({ authorization: { token: SECRET } });
  expect(await answersThrough(configure(scratchDir(), { url, token_env: 'NATS_SECRET' }))).toBe(true);
  expect(await parley(['up'], configure(scratchDir(), { url }))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^parley: NATS at \S+ refused the credentials.*\n$/),
  });
});

test('a user and a password, from a file saved on Windows', async () => {
  const [cwd, { url }] = [scratchDir(), await startNats({ authorization: { user: 'mesh', password: SECRET } })];
  writeFileSync(join(cwd, 'password.txt'), `\uFEFF${SECRET}\r\n`, 'utf16le');
  expect(await answersThrough(configure(cwd, { url, user: 'mesh', password_file: 'password.txt' }))).toBe(true);
});

test('a creds file', async () => {
  const [operator, system, account, user] = [
    nkeys.createOperator(),
    nkeys.createAccount(),
    nkeys.createAccount(),
    nkeys.createUser(),
  ];
  const jwt = (issuer, subject, nats) => {
    const claims = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), iat: 1, nats: { ...nats, version: 2 } };
    const signed = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
  };
  const limits = { subs: -1, data: -1, payload: -1 };
  const { url } = await startNats({
    operator: jwt(operator, operator, { type: 'operator' }),
    system_account: system.getPublicKey(),
    resolver: 'MEMORY',
    resolver_preload: {
      [system.getPublicKey()]: jwt(operator, system, { type: 'account' }),
      [account.getPublicKey()]: jwt(operator, account, {
        type: 'account',
        limits: { ...limits, conn: -1, disk_storage: -1, mem_storage: -1 },
      }),
    },
  });
  const block = (name, text) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n\n`;
  const cwd = scratchDir();
  writeFileSync(
    join(cwd, 'mesh.creds'),
    block('NATS USER JWT', jwt(account, user, { type: 'user', ...limits })) +
      block('USER NKEY SEED', Buffer.from(user.getSeed())),
  );
  expect(await answersThrough(configure(cwd, { url, creds_file: 'mesh.creds' }))).toBe(true);
});

test('mutual TLS, and no connection to a server that is not trusted', async () => {
  const cwd = scratchDir();
  const [cert_file, key_file] = [join(cwd, 'cert.pem'), join(cwd, 'key.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=nats -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', cert_file, '-keyout', key_file], { stdio: 'ignore' });
  const tls = { cert_file, key_file, ca_file: cert_file };
  const url = (await startNats({ tls: { ...tls, verify: true } })).url.replace('nats:', 'tls:');

  expect(await answersThrough(configure(cwd, { url, tls }))).toBe(true);
  expect(await parley(['up'], configure(cwd, { url }))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^parley: .*certificate.*\n$/),
  });
});

test('provisioning adds what is missing, keeps what an operator set, and bounds everything', async () => {
  const { url } = await startNats();
  const { jsm } = await connectPlain({ servers: url });
  await jsm.streams.add({ name: 'AGENT', subjects: ['agent.task.*', 'other.>'], max_age: 3600e9, max_msgs: 5000 });
  const configs = async () => (await jsm.streams.list().next()).map(({ config }) => config);

  const options = configure(scratchDir(), { url });
  expect(await answersThrough(options)).toBe(true);
  const first = await configs();
  expect(first.find(({ name }) => name === 'AGENT')).toMatchObject({
    max_age: 3600e9,
    max_msgs: 5000,
    subjects: expect.arrayContaining(['other.>', 'agent.task.>', 'tool.execute.>']),
  });
  expect(first.filter(({ max_age, max_bytes }) => max_age <= 0 && max_bytes <= 0)).toEqual([]);
  expect(await answersThrough(options)).toBe(true);
  expect(await configs()).toEqual(first);

  expect(await answersThrough(configure(options.cwd, { url, retention: '30d' }))).toBe(true);
  expect((await jsm.streams.info('KV_AGENT_LOOPS')).config.max_age).toBe(30 * 86400e9);
});

test('a server without JetStream is named as the problem', async () => {
  const { url } = await startNats({ jetstream: false });
  expect(await parley(['up'], configure(scratchDir(), { url }))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('JetStream turned off'),
  });
});
