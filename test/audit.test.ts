import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openKeys, publicJwks, rotateKeys } from '@parley/identity';
import { type Received, type Sent, subjects } from '@parley/protocol';
import { beforeAll, describe, expect, test } from 'vitest';
import { describeRecord, describeReport, verifyFile } from '../services/audit-sink/src/index.ts';
import { startMesh } from './support/mesh.ts';
import { parley, startParley } from './support/process.ts';
import { unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const did = `did:key:z6Mk${'a'.repeat(44)}`;
const actor = { class: 'human', id: 'ana', org: 'acme', chain: [] };
const contract = { id: 'shipping', version: '1.0.0', digest: 'd' };
const terms = { max_latency_ms: 60_000, availability_percent: 99, retention_ms: 3600_000 };

/** Writes what a gateway would, and reads the log's blocks as they are stored. */
function around(mesh) {
  const { client } = mesh;
  const put = ({ subject, payload }) => client.publish(subject, payload);
  const now = new Date().toISOString();
  const base = { actor, partner: 'carrier', contract, terms };
  const entry = (fields) => ({
    ...base,
    id: unique(),
    did,
    group: 'g',
    issued_at: now,
    expires_at: now,
    received_at: now,
    ...fields,
  });

  async function records() {
    const { last_seq } = (await client.jsm.streams.info('AUDIT_LOG')).state;
    const reads = Array.from({ length: last_seq }, (_, at) =>
      client.jsm.streams.getMessage('AUDIT_LOG', { seq: at + 1 }),
    );
    return (await Promise.all(reads)).flatMap((block) =>
      block
        .string()
        .split('\n')
        .slice(1)
        .map((line) => JSON.parse(line)),
    );
  }

  function save(name, text) {
    writeFileSync(join(mesh.dir, name), text);
    return join(mesh.dir, name);
  }

  return {
    records,
    save,
    sent: (fields: Partial<Sent>) => put(subjects.exchangeSent.message(entry(fields))),
    received: (fields: Partial<Received>) => put(subjects.exchangeReceived.message(entry(fields))),
    event: (fields) => put(subjects.auditEvent.message({ ...base, id: unique(), type: 'test.event', ...fields })),
    /** Waits for `count` records that pass `test`. */
    recorded: (test, count = 1) =>
      until(async () => {
        client.nc.publish('audit.flush', '{}');
        const found = (await records()).filter(test);
        return found.length >= count && found;
      }),
    json: async (...args) => JSON.parse((await mesh.parley(['audit', ...args, '--json'])).stdout),
    checkpoints: join(mesh.dataDir, 'audit/checkpoints.jsonl'),
  };
}

describe('the audit trail of a mesh', () => {
  let { mesh, client, audit } = {};
  beforeAll(async () => {
    const agents = { general: { tools: ['write'] } };
    mesh = await startMesh({ config: { agents, audit_sink: { checkpoint_interval: '300ms' } } });
    [client, audit] = [mesh.client, around(mesh)];
  });

  test('a turn is recorded step by step, denials too, and its words are held apart', async () => {
    await plainTool(client, 'write', () => ({ content: 'secret result' }), { approval_required: true });
    const [user, admin, other] = [
      client.user(),
      client.user({ user_id: 'admin' }),
      client.user({ user_id: 'eve\x1b[2J' }),
    ];
    const message = await user.begin(promptFor(mesh.model, calling(['write', { path: 'secret\u009bpath' }])));
    const { loop_id } = message;
    const { call_id } = await client.first(`agent.approval_pending.${loop_id}`);
    await user.ask(`/approve ${call_id}`);
    await client.publish(`agent.approval_response.${loop_id}`, {
      loop_id,
      call_id,
      decision: 'approve',
      approved_by: 'bo',
    });
    await client.publish(`user.signal.${loop_id}`, { ...other, type: 'cancel', loop_id });
    expect((await mesh.api('mallory', `/loops/${loop_id}`)).status).toBe(404);
    await mesh.api('mallory', '/loops/no-such-loop');
    const denials = await audit.recorded(({ type }) => type === 'permission.denied', 4);
    expect(denials.map(({ actor, details }) => [details.by, details.needs, actor.id]).sort()).toEqual([
      ['approval', 'approve', 'bo'],
      ['chat', 'approve', user.user_id],
      ['http', 'own_loop', 'mallory'],
      ['signal', 'own_loop', other.user_id],
    ]);
    await user.ask(`/resume ${loop_id}`);
    await admin.ask(`/approve ${call_id}`);
    await user.answerTo(message);

    const found = await audit.json('query', '--loop', loop_id, '--content');
    const listing = found.map(describeRecord).join('\n');
    const asker = { class: 'human', id: user.user_id, via: 'web' };
    expect(found.filter(({ type }) => type !== 'permission.denied')).toMatchObject([
      { type: 'task.submitted', actor: asker, content: { state: 'held', value: { prompt: message.content } } },
      { type: 'approval.requested', tool: 'write', call_id },
      { type: 'signal.resume', actor: asker },
      { type: 'approval.granted', actor: { id: 'admin' }, call_id },
      { type: 'tool.called', actor: asker, tool: 'write', approved_by: 'admin', call_id },
      { type: 'tool.returned', call_id, content: { value: { result: 'secret result' } } },
      { type: 'task.completed', actor: asker, classification: 'internal' },
    ]);
    expect(JSON.stringify(await audit.records())).not.toMatch(new RegExp(`secret|${message.content}`));
    expect(listing).toContain('secret\\u009bpath');
    expect(listing).not.toMatch(/[^\P{Cc}\n]/u);
  });

  test('a message that cannot be read, or is very large, gets a record and holds nothing up', async () => {
    const shared = Array.from({ length: 20_000 }, (_, n) => `rows.${n}`);
    await client.publish('exchange.sent.x.request.y', 'secret, and not JSON');
    await audit.received({ kind: 'refusal', partner: 'wordy', code: 'the secret is 42', refused: 'secret words' });
    await audit.sent({ kind: 'request', partner: 'wordy', fields: { shared }, text: 'secret'.repeat(100_000) });
    expect(
      await audit.recorded(({ partner, type }) => partner === 'wordy' || type === 'source.unreadable', 3),
    ).toMatchObject([
      { code: 'invalid_json', details: { subject: 'exchange.sent.x.request.y' } },
      { type: 'refusal.received', refused: true, code: 'other' },
      { shortened: { 'fields.shared': 20_000 }, content: { bytes: 600_011 } },
    ]);
    expect(JSON.stringify(await audit.records())).not.toContain('secret');
  });

  test('a checkpoint names the partners that had a call, and one from a partner is kept', async () => {
    const after = ({ index }) => client.first('audit.checkpoint.*', ({ size }) => size > index);
    await audit.received({ kind: 'request', partner: 'caller' });
    const first = await after((await audit.recorded(({ partner }) => partner === 'caller'))[0]);
    expect(first.partners).toContain('caller');

    const text = JSON.stringify({ salt: 's', data: { checkpoint: first.jws } });
    await audit.received({ kind: 'checkpoint', partner: 'caller', text });
    const [record] = await audit.recorded(({ type }) => type === 'checkpoint.received');
    expect(record.checkpoint).toBe(first.jws);
    expect((await after(record)).partners).toEqual([]);
  });

  test('the report counts each call once, against its terms', async () => {
    const partner = 'reported';
    const fields = { shared: ['weight', 'customer'], pseudonymised: ['customer'], withheld: ['price'] };
    for (const id of ['a', 'b', 'c', 'd', 'e', 'f']) {
      await audit.sent({
        partner,
        id,
        kind: 'request',
        purpose: 'quote',
        fields,
        approved_by: id === 'a' ? 'bo' : undefined,
      });
    }
    await audit.received({ partner, kind: 'response', in_reply_to: 'a', latency_ms: 10 });
    await audit.received({ partner, kind: 'response', in_reply_to: 'b', latency_ms: 30 });
    await audit.received({ partner, kind: 'refusal', in_reply_to: 'c', code: 'rate_limited' });
    await audit.received({ partner, kind: 'refusal', in_reply_to: 'd', code: 'operation_failed' });
    await audit.event({ partner, type: 'call.timeout', exchange_id: 'e' });
    await audit.received({ partner, kind: 'response', in_reply_to: 'e', latency_ms: 70_000 });
    await audit.event({ partner, type: 'release.refused', code: 'above_ceiling' });
    await audit.received({ partner, id: 'a', kind: 'request', refused: 'No.', code: 'forbidden_field' });
    await audit.sent({ partner, kind: 'refusal', in_reply_to: 'a', code: 'forbidden_field' });
    await audit.received({ partner, id: 'e', kind: 'request' });
    await audit.sent({ partner, kind: 'response', in_reply_to: 'e', latency_ms: 5 });

    await audit.received({ partner, id: 'g', kind: 'request' });
    await audit.sent({ partner, id: 'rg', kind: 'response', in_reply_to: 'g' });
    await audit.received({
      partner,
      kind: 'refusal',
      in_reply_to: 'rg',
      refuses_answer_to: 'g',
      code: 'above_ceiling',
    });

    const report = await audit.json('report', '--partner', partner, '--since', '1h');
    expect(report.contracts).toMatchObject([
      {
        contract: 'shipping',
        outbound: {
          ...{ calls: 6, answered: 2, refused: 1, failed: 1, timeouts: 1, open: 1 },
          codes: { rate_limited: 1, operation_failed: 1 },
          latency: { p50_ms: 10, p99_ms: 30, limit_ms: 60_000, met: false },
          availability: { percent: 50, target_percent: 99, met: false },
        },
        inbound: {
          calls: 3,
          failed: 1,
          answered: 1,
          refused: 1,
          latency: { met: true },
          availability: { percent: 50, met: false },
        },
        not_released: { above_ceiling: 1 },
        not_admitted: { forbidden_field: 1 },
        fields: { shared: { weight: 6, customer: 6 }, withheld: { price: 6 } },
        approvals: { bo: 1 },
      },
    ]);
    expect(describeReport(report)).toContain('Availability: 50%; target 99%: MISSED');
  });

  test('after erasure and a new key, the export and a proof of one record verify offline', async () => {
    await audit.sent({ id: 'brief', kind: 'request', text: 'for a moment', terms: { ...terms, retention_ms: 3000 } });
    await audit.sent({ id: 'kept', kind: 'request', text: 'for an hour' });
    const [brief, kept] = await audit.recorded(({ exchange_id }) => ['brief', 'kept'].includes(exchange_id), 2);
    const org = { org: {}, dataDir: mesh.dataDir };
    await rotateKeys(org, 0);
    const pack = () => client.jsm.streams.getMessage('AUDIT_CONTENT', { seq: brief.content.pack });
    const erasure = expect.poll(() => pack().catch(String)).toContain('no message found');

    const checkpoint = audit.save('held.jsonl', readFileSync(audit.checkpoints));
    const [proof] = await Promise.all([mesh.parley(['audit', 'prove', String(kept.index), '--content']), erasure]);
    const [exported, erased] = await Promise.all([
      mesh.parley(['audit', 'export']),
      mesh.parley(['audit', 'prove', String(brief.index), '--content']),
    ]);
    expect(erased).toMatchObject({ code: 1, stderr: expect.stringContaining('has been erased') });
    const keys = audit.save('keys.json', JSON.stringify(publicJwks((await openKeys(org))())));
    const verify = (name, text, ...more) =>
      parley(['audit', 'verify', audit.save(name, text), '--keys', keys, ...more]);
    const [whole, changed] = await Promise.all([
      verify('whole.jsonl', exported.stdout, '--checkpoint', checkpoint),
      verify('changed.jsonl', exported.stdout.replace('"brief"', '"other"')),
    ]);
    expect(whole).toMatchObject({ code: 0, stdout: expect.stringContaining(`Verified: ${kept.index + 1} records`) });
    expect(changed).toMatchObject({ code: 1, stderr: expect.stringContaining(`line ${brief.index + 1} was changed`) });

    const check = (text) => verifyFile(audit.save('proof.json', text), { keys });
    expect(await check(proof.stdout)).toMatchObject({ kind: 'proof', record: kept, content: { text: 'for an hour' } });
    expect(proof.stdout).not.toContain('brief');
    await expect(check(proof.stdout.replace('an hour', 'a year'))).rejects.toThrow("content that is not the record's");
    await expect(check(proof.stdout.replace('carrier', 'another'))).rejects.toThrow('do not lead to the signed root');
    await expect(client.jsm.streams.purge('AUDIT_LOG')).rejects.toThrow('not permitted');
    await expect(client.jsm.streams.deleteMessage('AUDIT_LOG', 1)).rejects.toThrow('not permitted');
  });
});

describe('a sink in a process of its own', () => {
  let { mesh, client, audit } = {};
  const running = () => mesh.processes.filter(({ ended }) => !ended);
  const readiness = async () => (await fetch(`${mesh.of('audit-sink').url}/readyz`)).text();
  beforeAll(async () => {
    const audit_sink = { checkpoint_interval: '1h', max_log_mb: 2 };
    mesh = await startMesh({ layout: 'split', services: ['audit-sink', 'audit-sink'], config: { audit_sink } });
    [client, audit] = [mesh.client, around(mesh)];
  });

  test('two replicas that are killed under traffic leave no gap and no duplicate, and forget no partner', async () => {
    await audit.sent({ kind: 'request', partner: 'early' });
    let [count, busy] = [0, true];
    const traffic = (async () => {
      for (; busy && count < 600; count++) {
        await Promise.all([
          audit.event({ exchange_id: `e${count}` }),
          audit.sent({ kind: 'request', id: `s${count}`, text: 'x' }),
        ]);
        client.nc.publish('audit.flush', '{}');
        if (count % 5 === 4) await audit.recorded(({ exchange_id }) => exchange_id === `s${count}`);
      }
    })();
    for (let round = 0; round < 2; round++) {
      const from = count;
      await until(() => count > from + 5 || count === 600);
      await Promise.all(running().map((replica) => replica.kill()));
      await Promise.all(Array.from({ length: round ? 1 : 2 }, () => mesh.start('audit-sink')));
    }
    busy = false;
    await traffic;

    const records = await audit.recorded(() => true, 2 * count + 1);
    expect(records.map(({ index }) => index)).toEqual(records.map((_, at) => at));
    for (const letter of 'es') {
      const ids = records.map(({ exchange_id }) => exchange_id).filter((id) => id.startsWith(letter));
      expect(ids).toEqual(Array.from({ length: count }, (_, n) => letter + n));
    }
    expect(await mesh.of('audit-sink').kill('SIGTERM')).toBe(0);
    expect(await client.stored('audit.checkpoint.*')).toMatchObject([
      { size: records.length, partners: ['early', 'carrier'] },
    ]);
  });

  test('an export works while it is down, and what was lost meanwhile is put on record', async () => {
    const { seq } = await audit.sent({ kind: 'request' });
    await client.jsm.streams.purge('EXCHANGES');
    await audit.sent({ kind: 'request', id: 'after-purge' });
    // To the sink, this is a stream whose time of creation the server has changed. It is no loss.
    const empty = await client.jsm.streams.info('AGENT');
    await client.jsm.streams.delete('AGENT');
    await client.jsm.streams.add(empty.config);
    const { config } = await client.jsm.streams.info('AUDIT_EVENTS');
    await client.jsm.streams.delete('AUDIT_EVENTS');
    await client.jsm.streams.add(config);
    await audit.event({ exchange_id: 'after-delete' });
    // More than one fetch holds, by number and then by size.
    await Promise.all(Array.from({ length: 250 }, () => audit.event({ exchange_id: 'after-many' })));
    for (let n = 0; n < 5; n++) await audit.event({ exchange_id: 'after-large', content: 'x'.repeat(900_000) });
    expect(await mesh.parley(['audit', 'export'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/\n\{"seal":.*\n$/),
      stderr: expect.stringContaining('The log is behind'),
    });

    await mesh.start('audit-sink');
    await audit.recorded(({ exchange_id }) => exchange_id?.startsWith('after-'), 257);
    const losses = (await audit.records()).filter(({ type }) => type === 'source.lost');
    expect(Object.fromEntries(losses.map(({ source, details }) => [source.stream, details]))).toEqual({
      EXCHANGES: { cause: 'removed', first: seq, last: seq },
      AUDIT_EVENTS: { cause: 'replaced', first: expect.any(Number) },
    });
    expect(losses).toHaveLength(2);
  });

  test('a log that was cut short is not signed over until an operator resumes it', async () => {
    const { config } = await client.jsm.streams.info('AUDIT_LOG');
    const first = await client.jsm.streams.getMessage('AUDIT_LOG', { seq: 1 });
    const signed = readFileSync(audit.checkpoints, 'utf8');
    await client.jsm.streams.delete('AUDIT_LOG');
    await client.jsm.streams.add(config);
    await client.js.publish('audit.log', first.data);

    await startParley(['run', 'audit-sink', '--config', mesh.file, '--data-dir', mesh.dataDir]).prints('was cut short');
    expect((await mesh.parley(['audit', 'resume'])).stdout).toContain('The break is recorded');
    const [resumed] = await audit.recorded(({ type }) => type === 'log.resumed');
    expect(signed).toContain(resumed.checkpoint);
    const [aside] = readdirSync(join(mesh.dataDir, 'audit'));
    expect(readFileSync(join(mesh.dataDir, 'audit', aside), 'utf8')).toBe(signed);
    await audit.recorded(({ exchange_id }) => exchange_id === 'after-purge');
  });

  test('a log takes more room as it needs it, and at its limit refuses new blocks and keeps the old', async () => {
    await mesh.start('audit-sink');
    const { state } = await client.jsm.streams.info('AUDIT_LOG');
    await client.jsm.streams.update('AUDIT_LOG', { max_bytes: state.bytes + 10_000 });
    const details = { padding: 'x'.repeat(30_000) };
    await Promise.all(Array.from({ length: 80 }, () => audit.event({ details })));
    client.nc.publish('audit.flush', '{}');
    await expect.poll(readiness).toContain('Raise audit_sink.max_log_mb');
    const full = (await client.jsm.streams.info('AUDIT_LOG')).state;
    expect(full.first_seq).toBe(1);
    expect(full.bytes).toBeGreaterThan(2 ** 20);
  });

  test('a log whose blocks do not add up gets no seal', async () => {
    const { config } = await client.jsm.streams.info('AUDIT_LOG');
    const last = await client.jsm.streams.getMessage('AUDIT_LOG', { last_by_subj: 'audit.log' });
    const ends = await Promise.all(['AGENT', 'EXCHANGES', 'AUDIT_EVENTS'].map((name) => client.jsm.streams.info(name)));
    const cursors = ends.map(({ config, created, state }) => [config.name, { created, seq: state.last_seq }]);
    const [header, ...records] = last.string().split('\n');
    await client.jsm.streams.delete('AUDIT_LOG');
    await client.jsm.streams.add(config);
    const forged = { ...JSON.parse(header), cursors: Object.fromEntries(cursors) };
    await client.publish('audit.log', [JSON.stringify(forged), ...records].join('\n'));
    expect(await mesh.parley(['audit', 'export'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('block 1 does not match its hashes'),
    });
  });
});
