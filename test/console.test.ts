import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, inspect, openPage } from './support/browser.ts';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { startMesh } from './support/mesh.ts';
import { startOidc } from './support/oidc.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { parley } from './support/process.ts';
import { scratchDir, until } from './support/scratch.ts';
import { calling, plainTool, thisTurn, toolResults } from './support/tool-script.ts';

const MARKUP = '<img src=x onerror="alert(1)"><b>bold</b>';
let [mesh, client, url, written] = [];
const control = (user, path, body = undefined) => mesh.api(user, path, body, { service: 'control' });

const RESTOCK = {
  description: 'Forecast demand, compare two quotes, and order',
  input: { properties: { sku: { type: 'string' } } },
  steps: {
    sales: { tool: 'sales', with: { sku: '$input.sku' } },
    forecast: { agent: 'general', with: { monthly: '$sales.monthly' } },
    budget: { tool: 'budget' },
    quote: { tool: 'quote', after: 'forecast', on_failure: 'list_price' },
    list_price: { tool: 'quote' },
    order: {
      tool: 'order',
      after: 'budget',
      approval: 'This order spends money',
      with: { sku: '$input.sku', price_eur: '$quote.price ?? 0' },
    },
  },
};

beforeAll(async () => {
  const [acme, globex, dir, oidc] = [
    await ownOrg('acme'),
    foreignOrg('globex'),
    scratchDir(),
    await startOidc({ boss: ['ops'] }),
  ];
  mkdirSync(join(dir, 'workflows'));
  writeFileSync(join(dir, 'workflows/restock.json'), JSON.stringify(RESTOCK));
  mesh = await startMesh({
    config: (model) => ({
      org: acme.config.org,
      model_registry: { endpoints: { main: { url: model.url, model: 'scripted', stream: true } } },
      identity: {
        oidc: { issuer: oidc.issuer, client_id: 'parley', roles: { admin: ['ops'] }, step_up: { max_age: '1h' } },
      },
      agents: { general: { tools: ['write'], approval_required: ['write'] } },
      workflow: { dir: join(dir, 'workflows') },
      audit_sink: { checkpoint_interval: '1s' },
    }),
  });
  [{ client }, { url }] = [mesh, mesh.of('up')];
  written = await plainTool(client, 'write', () => ({ content: MARKUP }));
  for (const name of ['sales', 'budget', 'quote', 'order'])
    await plainTool(client, name, () => ({ content: '{"monthly": 400, "price": 6000}' }));

  const { file } = await signedContract([acme, globex], { operations: { quote: operation('globex') } });
  acme.write({ 'partners/globex': partnerFile(globex, { name: MARKUP }), 'contracts/freight': file });
  writeFileSync(join(dir, 'parley.json'), JSON.stringify(acme.config));
  await parley(['policy', 'apply', '--config', join(dir, 'parley.json'), '--data-dir', mesh.dataDir]);
  await control('admin', '/subjects', [{ id: 'S-1', user: 'boss', family_name: 'Example' }]);
  await control('admin', '/subjects/S-1/consents', {
    partner: 'globex',
    purpose: 'shipping',
    fields: ['city'],
    until: '2098-01-01',
  });
});

test('a dead letter is retried once, from its own stream, but no command is, nor one that a channel made up', async () => {
  const user = client.user();
  const say = (content) =>
    client.publish(`user.message.web.${user.channel_id}`, { message_id: content, ...user, content });
  const [text, command] = [await say('hello'), await say('/approve')];
  const letter = (service, { seq } = text) => ({
    service,
    subject: `user.message.web.${user.channel_id}`,
    stream: 'USER',
    sequence: seq,
    code: 'retries_exhausted',
    reason: MARKUP,
    body_base64: btoa('forged'),
    received_at: new Date(Date.now() - 1000),
  });
  await client.publish('dead.channel-web', letter('channel-web'));
  await client.publish('dead.agentic-dispatch', letter('agentic-dispatch'));
  await client.publish('dead.agentic-dispatch', letter('agentic-dispatch', command));

  expect((await control('eve', '/dead-letters')).status).toBe(403);
  const listed = JSON.parse((await mesh.parley(['dlq', 'list', '--json'])).stdout);
  expect(listed.map(({ id, state }) => [id, state])).toEqual([
    [3, 'final'],
    [2, 'can_be_retried'],
    [1, 'final'],
  ]);
  expect((await mesh.parley(['dlq', 'retry', '2'])).code).toBe(0);
  for (const id of [1, 2, 3]) expect((await control('admin', `/dead-letters/${id}/retry`, {})).status).toBe(409);
  expect((await client.stored(`user.message.web.${user.channel_id}`)).map(({ content }) => content)).toEqual([
    'hello',
    '/approve',
    'hello',
  ]);
});

test('the audit log is searched a page at a time, newest first, by those who may', async () => {
  const all = await until(async () => {
    const { records } = (await control('admin', '/audit')).body;
    return records.some(({ type }) => type === 'dead_letter.retried') && records;
  });
  const paged = [];
  for (let before = `999999-${all[0].index + 1}`; before; ) {
    const { records, next } = (await control('auditor', `/audit?limit=2&before=${before}`)).body;
    [before] = [next, paged.push(...records)];
  }
  expect([paged, all.at(-1).index]).toEqual([all, 0]);
  expect((await control('admin', '/audit?text=GLOBEX&type=consent')).body.records).toMatchObject([
    { type: 'consent.granted' },
  ]);
  expect((await control('eve', '/audit')).status).toBe(403);
});

// Continuous integration must never pass for want of a browser.
describe.skipIf(!CHROMIUM && !process.env.CI)('in Chromium, which must be on the PATH', () => {
  test('an operator logs in, chats, approves, and verifies the audit log', { timeout: 180_000 }, async () => {
    const { page, faults } = await openPage();
    const [button, sees] = [
      (name) => page.getByRole('button', { name, exact: true }),
      (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    ];
    async function check(name, text) {
      await sees(text);
      faults.push(...(await inspect(page, name)));
      expect(await page.locator('img, b').count()).toBe(0);
    }
    const open = (name) => page.getByRole('link', { name, exact: true }).first().click();
    const sizes = [];
    page.on(
      'response',
      (response) => response.url().startsWith(url) && sizes.push(Number(response.headers()['content-length'])),
    );

    await page.goto(url);
    await page.getByLabel('Or paste a token').fill('not a token');
    expect([sizes.length, sizes.reduce((a, b) => a + b) < 300_000]).toEqual([3, true]);
    await page.keyboard.press('Enter');
    await page.getByRole('alert').waitFor();
    await check('login', 'The console of acme');
    async function logIn() {
      await page.locator('[name=login]').fill('boss');
      await page.locator('[name=password]').fill('x');
      await page.keyboard.press('Enter');
    }
    await button('Log in with your organisation').click();
    await logIn();
    await button('Continue').click();

    const { promise: mayFinish, resolve: finish } = Promise.withResolvers();
    mesh.model.on('Tell me', async ({ response }) => {
      const event = (content, finish_reason) =>
        `data: ${JSON.stringify({ choices: [{ index: 0, delta: { content }, finish_reason }] })}\n\n`;
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(event('So far ', null));
      await mayFinish;
      response.end(`${event(MARKUP, 'stop')}data: [DONE]\n\n`);
    });
    // The first connection breaks once Parley has taken the message.
    async function cutShort(route) {
      const request = route.request();
      const { body } = await fetch(request.url(), {
        method: 'POST',
        headers: request.headers(),
        body: request.postData(),
      });
      const [first] = await Array.fromAsync(Readable.from(body).take(1));
      await route.fulfill({ contentType: 'text/event-stream', body: Buffer.from(first) });
    }
    await page.route('**/message?stream=true', cutShort, { times: 1 });
    await page.getByLabel('Message').fill('Break off');
    await page.keyboard.press('Enter');
    await sees('re: Break off');
    expect(mesh.model.callsFor('Break off')).toHaveLength(1);

    await page.getByLabel('Message').fill('Tell me');
    await page.keyboard.press('Enter');
    await sees('So far');
    finish();
    await sees(`So far ${MARKUP}`);

    mesh.model.on(MARKUP, (call) =>
      thisTurn(call).length ? `It said ${toolResults(call)}` : calling(['write', { text: `${MARKUP}\u202e` }]),
    );
    await page.getByLabel('Message').fill(MARKUP);
    await page.keyboard.press('Enter');
    await check('chat', '\\u{202e}');
    await open('Inbox');
    await check('inbox', 'boss (human)');
    await page.getByLabel('Reason, if you reject').filter({ visible: true }).fill('half a thought');
    await page.route('**/approvals', (route) => route.fulfill({ status: 503 }));
    await button('Try again').waitFor();
    expect(await page.getByLabel('Reason, if you reject').filter({ visible: true }).inputValue()).toBe(
      'half a thought',
    );
    await page.unroute('**/approvals');
    await button('Approve').click();

    await button('Log in afresh').click();
    await logIn();
    await button('Continue').click();
    expect(written).toEqual([]);
    await button('Approve').click();
    await until(() => written[0]?.approved_by === 'boss');
    await open('Loops');
    await check('loops', 'complete');
    await open('Agent general');
    await check('loop', `It said ${MARKUP}`);

    await open('Workflows');
    await check('workflows', 'No workflow has run lately.');
    await page.getByLabel('Input of restock').fill('{"sku": "PUMP-9"}');
    await button('Run').click();
    await check('run', 'This order spends money');
    await open('Partners');
    await check('partners', MARKUP);
    await open('Consents');
    await check('consents', 'in force');
    page.once('dialog', (dialog) => dialog.accept());
    await button('Withdraw').click();
    await sees('withdrawn');
    await open('Dead letters');
    await check('dead-letters', 'retried');
    await open('retries_exhausted');
    await sees(MARKUP);

    await open('Audit');
    await page.getByLabel('Type').fill('approval');
    await page.keyboard.press('Enter');
    await page.getByText('approval.granted').click();
    await button('Verify the log').click();
    await check('audit', /Verified: \d+ records\. The first/);
    expect(await page.locator(':focus').textContent()).toBe('Verify the log');
    await client.jsm.streams.delete('AUDIT_LOG');
    await button('Verify the log').click();
    await sees('Not verified.');
    expect(faults).toEqual([]);
  });
});
