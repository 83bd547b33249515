import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadConfig } from './load-config.ts';

const dir = mkdtempSync(join(tmpdir(), 'parley-test-'));
const file = join(dir, 'parley.yaml');
afterAll(() => rmSync(dir, { recursive: true }));

function load(content) {
  writeFileSync(file, content);
  return loadConfig({ file, sections: {} });
}

const CLEAN = `org: { id: zoë }
http: { port: 9000 }
shutdown_timeout: 1m30s
model_registry:
  endpoints:
    Main: { provider: ollama, model: "qwen3:8b", stream: true }
`;

test('a clean file is read, with defaults for the rest', () => {
  const config = load(CLEAN);
  expect(config).toMatchObject({
    org: { id: 'zoë' },
    http: { host: '127.0.0.1', port: 9000 },
    shutdown_timeout: 90_000,
  });
  expect(config.model_registry.endpoints.get('Main')).toMatchObject({ url: 'http://127.0.0.1:11434/v1', stream: true });
  expect([...config.agents.keys()]).toEqual(['general']);
});

test.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  [
    'other letter case',
    CLEAN.replace('http', 'HTTP').replace('model_registry', 'modelRegistry').replace('ollama', 'Ollama'),
  ],
  ['other spellings of values', CLEAN.replace('true', 'Yes').replace('9000', '"9000"').replace('1m30s', '90 S')],
  ['empty sections', `${CLEAN}nats:\nagents:\n`],
])('a file with %s reads like a clean one', (_, content) => {
  expect(load(content)).toEqual(load(CLEAN));
});

test.each([
  [Buffer.from(CLEAN, 'latin1'), 'is not UTF-8 or UTF-16 text. Save it as UTF-8'],
  ['http:\n\tport: 1', 'parley.yaml:2: not valid YAML'],
  ['http: {}\nhttp: {}', 'parley.yaml:2: not valid YAML or JSON (Map keys must be unique)'],
  ['http: {}\nHTTP: {}', 'HTTP repeats http'],
  ['org:\n  id:\u00A0acme', 'parley.yaml:2: has a no-break space'],
  ['nats:\n  url:', 'nats.url is empty'],
  ['- a list', 'must hold sections'],
  ['org:\n  id: x\nhttp:\n  port: eighty', 'parley.yaml:4: http.port must be a number'],
  ['shutdown_timeout: 30', 'shutdown_timeout must be a duration above zero with a unit'],
  ['model_registry: { endpoints: { a: { model: m } } }', 'model_registry.endpoints.a.url is missing'],
  ['nats: { url: "localhost:4222" }', 'must be a URL like nats://127.0.0.1:4222'],
  ['nats: { token_env: T }', 'nats.token_env is for an external server'],
  ['nats: { url: "nats://h", user: u }', 'nats.user goes together with nats.password_env'],
])('%s is refused by name', (content, message) => {
  expect(() => load(content)).toThrow(message);
});

test.each([
  'nats: { url: "nats://ana:s3cret@host" }',
  'nats: { url: "nats://host", token: s3cret }',
  'model_registry: { endpoints: { a: { provider: openai, model: m, api_key_env: sk-s3cret } } }',
])('a secret written in %s is refused, and not repeated', (content) => {
  expect(() => load(content)).toThrow(
    expect.objectContaining({ code: 'invalid_config', message: expect.not.stringContaining('s3cret') }),
  );
});
