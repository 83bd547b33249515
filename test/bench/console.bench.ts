import { expect, test } from 'vitest';
import { AuditLog } from '../../services/audit-sink/src/log/audit-log.ts';
import { writeRecord } from '../../services/audit-sink/src/records/record.ts';
import { openPage } from '../support/browser.ts';
import { startMesh } from '../support/mesh.ts';

const [RECORDS, PER_BLOCK] = [100_000, 50];

test('the console with 100,000 audit records', async () => {
  const mesh = await startMesh({ layout: 'split', services: ['audit-sink', 'control'] });
  await mesh.of('audit-sink').kill('SIGTERM');
  const { js, jsm } = mesh.client;
  await jsm.streams.update('AUDIT_LOG', { max_bytes: 2 ** 30 });
  const log = new AuditLog({ appendAfter: (_, block) => js.publish('audit.log', block) }, undefined);
  const facts = {
    time: new Date().toISOString(),
    type: 'request.sent',
    partner: 'carrier',
    fields: { shared: Array(30).fill('a_field') },
  };
  const recordAt = (index) =>
    writeRecord(index, { ...facts, actor: { class: 'human', id: `user-${index}-`, chain: [] } });
  for (let index = 0; index < RECORDS; index += PER_BLOCK)
    await log.append(
      Array.from({ length: PER_BLOCK }, (_, n) => recordAt(index + n)),
      {},
      [],
    );
  await mesh.start('audit-sink');

  const { page, faults } = await openPage();
  let bytes = 0;
  page.on('response', (response) => {
    bytes += Number(response.headers()['content-length']);
  });
  await page.goto(`${mesh.of('control').url}/#/audit`);
  await page.getByLabel('Token').fill(await mesh.token('admin'));
  console.log(`The page and its files: ${bytes} bytes`);
  async function timed(label, act, text) {
    const started = performance.now();
    await act();
    await page.getByText(text).first().waitFor();
    console.log(`${label}: ${Math.round(performance.now() - started)} ms`);
  }
  const press = (name) => () => page.getByRole('button', { name }).click();
  await timed('Logging in to the first page', press('Log in'), `user-${RECORDS - 1}-`);
  await timed('The next page', press('Older'), `user-${RECORDS - 51}-`);
  await page.getByLabel('Any text').fill('user-7-');
  await timed('Finding one of the oldest', press('Search'), '#7');
  await timed('Verifying', press('Verify the log'), 'Verified: 100,0');
  expect(faults).toEqual([]);
});
