import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { subjects } from '@parley/protocol';
import { expect, test } from 'vitest';
import { AuditLog } from '../../services/audit-sink/src/log/audit-log.ts';
import { writeRecord } from '../../services/audit-sink/src/records/record.ts';
import { startMesh } from '../support/mesh.ts';
import { ROOT } from '../support/process.ts';
import { until } from '../support/scratch.ts';

const [RECORDS, BACKLOG, PER_BLOCK] = [1_000_000, 20_000, 500];

// `maxRSS` would include the peak of the process that started it.
const REPORT_PEAK = `data:text/javascript,import { readFileSync } from 'node:fs';
process.on('exit', () => console.error(readFileSync('/proc/self/status', 'utf8').match(/VmHWM:[^0-9]*([0-9]+)/)[1]));`;

const authority = {
  actor: { class: 'human', id: 'ana', org: 'acme', via: 'web', chain: [] },
  partner: 'carrier',
  contract: { id: 'shipping', version: '1.0.0', digest: 'd'.repeat(43) },
  terms: { max_latency_ms: 5000, retention_ms: 3600_000 },
  operation: 'quote',
  purpose: 'shipping',
  fields: { shared: ['weight', 'origin', 'destination'], withheld: ['price'] },
};

/** Runs `parley` with its output in a file, and returns its peak memory in MB. */
async function measure(label, args, output) {
  const [file, started] = [openSync(output, 'w'), performance.now()];
  const command = ['--import', REPORT_PEAK, join(ROOT, 'packages/cli/src/main.ts'), ...args];
  const child = spawn(process.execPath, command, { stdio: ['ignore', file, 'pipe'] });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  closeSync(file);
  expect(code, stderr).toBe(0);
  const peak = Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024);
  console.log(`${label}: ${((performance.now() - started) / 1000).toFixed(1)} s, peak ${peak} MB`);
  return peak;
}

async function sizeOf({ url }) {
  return Number((await (await fetch(`${url}/metrics`)).text()).match(/^audit_log_records (\d+)/m)[1]);
}

test('the sink works off a backlog', async () => {
  const mesh = await startMesh({ layout: 'split', services: ['audit-sink'] });
  await mesh.of('audit-sink').kill('SIGTERM');
  const now = new Date().toISOString();
  const entry = {
    ...authority,
    kind: 'request',
    did: `did:key:z6Mk${'a'.repeat(44)}`,
    group: 'g',
    text: 'x'.repeat(300),
  };
  for (let sent = 0; sent < BACKLOG; sent += 100) {
    const some = Array.from({ length: 100 }, (_, n) => ({
      ...entry,
      id: `r${sent + n}`,
      issued_at: now,
      received_at: now,
      expires_at: now,
    }));
    await Promise.all(some.map((each) => mesh.client.publish(subjects.exchangeSent.message(each).subject, each)));
  }

  const started = performance.now();
  const sink = await mesh.start('audit-sink');
  await until(async () => (await sizeOf(sink)) === BACKLOG, 120_000);
  const rate = Math.round(BACKLOG / ((performance.now() - started) / 1000));
  const streams = await Promise.all(['AUDIT_LOG', 'AUDIT_CONTENT'].map((name) => mesh.client.jsm.streams.info(name)));
  const writes = streams.reduce((sum, { state }) => sum + state.messages, 0);
  console.log(
    `Backlog of ${BACKLOG}: ${rate} records/s with the start, ${writes} writes, ${streams[0].state.bytes} bytes`,
  );
  expect(writes).toBeLessThan(BACKLOG / 50);
});

test('a million records are exported and verified in under 300 MB', async () => {
  const mesh = await startMesh({ layout: 'split', services: ['audit-sink'] });
  await mesh.of('audit-sink').kill('SIGTERM');
  const { js, jsm } = mesh.client;
  await jsm.streams.update('AUDIT_LOG', { max_bytes: 2 ** 30 });
  const log = new AuditLog({ appendAfter: (_, block) => js.publish('audit.log', block) }, undefined);
  const facts = { time: new Date().toISOString(), type: 'request.sent', ...authority };
  for (let index = 0; index < RECORDS; index += PER_BLOCK) {
    const records = Array.from({ length: PER_BLOCK }, (_, n) =>
      writeRecord(index + n, {
        ...facts,
        exchange_id: `r${index + n}`,
        source: { stream: 'EXCHANGES', seq: index + n },
      }),
    );
    await log.append(records, {}, []);
  }

  const [file, keys, scratch] = ['export.jsonl', 'keys.json', 'output'].map((name) => join(mesh.dir, name));
  const flags = ['--config', mesh.file, '--data-dir', mesh.dataDir];
  writeFileSync(keys, (await mesh.parley(['keys', 'public'])).stdout);
  expect(await measure('Export', ['audit', 'export', ...flags], file)).toBeLessThan(300);
  console.log(`Export size: ${Math.round(statSync(file).size / 2 ** 20)} MB`);
  expect(await measure('Verify', ['audit', 'verify', file, '--keys', keys], scratch)).toBeLessThan(300);
  await measure('Prove', ['audit', 'prove', '123456', ...flags], scratch);
  await measure('Report on a million calls', ['audit', 'report', ...flags], scratch);
});
