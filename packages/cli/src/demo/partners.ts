import { cpSync } from 'node:fs';
import type { AuditRecord } from '@parley/audit-sink';
import { describeFields } from '../message-flags.ts';
import { printable } from '../terminal-channel.ts';
import type { Stage } from './stage.ts';

const ORGS = ['acme', 'globex'];
const QUESTION = 'Get me a shipping quote for order A-1042.';

const heading = (text: string) => console.log(`\n${text}`);
const show = (...lines: string[]) => console.log(printable(lines.join('\n')).replace(/^/gm, '   '));
const forBoth = <T>(work: (org: string, other: string) => Promise<T>) =>
  Promise.all(ORGS.map((org, index) => work(org, ORGS[1 - index] ?? '')));

/** A manufacturer's agent gets a quote from a carrier's, under a contract. It throws if any step goes otherwise. */
export async function partnersDemo(stage: Stage, model: string | undefined): Promise<void> {
  console.log('Two meshes and a SLIM node, run from a copy of examples/partners.');
  console.log(
    model ? `The model is ${model}.` : 'The model is a script, not a language model. For a real one, add --model.',
  );
  await stage.set('partners', [8432, 46357]);

  heading('1. Acme, a manufacturer, and Globex, a carrier, swap cards and sign one contract.');
  await becomePartners(stage);
  const flags = ['--port', '0', ...(model ? ['--model', model] : [])];
  await Promise.all([
    stage.serve('.', 'ready', 'stand-ins.mjs'),
    forBoth((org) => stage.serve(org, '  Data ', undefined, 'up', ...flags)),
  ]);

  heading(`2. A chat user at Acme asks: ${QUESTION}`);
  show((await stage.parley('acme', 'send', QUESTION, '--user', 'ana', '--timeout', '5m')).stdout.trim());

  heading('3. What crossed, by the two audit logs:');
  await showExchange(stage);

  heading('4. Acme asks to book the shipment, which Globex allows only to privileged partners.');
  const refused = await stage.attempt('acme', 'call', 'globex', 'book_shipment', '{"price_eur": 620}');
  show(refused.stderr.replace(/^parley: /gm, '').trim());
  if (!refused.stderr.includes('[operation_not_allowed]')) throw new Error('The request should have been refused.');

  heading('5. Each audit log is exported, and verified offline with the public keys.');
  show(...(await forBoth((org) => verifyLog(stage, org))));
}

async function becomePartners(stage: Stage): Promise<void> {
  const fingerprints = await forBoth(async (org) => {
    const { stdout: card, stderr } = await stage.parley(org, 'partner', 'invite');
    stage.write(`${org}.card`, card);
    return stderr.trim().split('\n').at(-1)?.trim() ?? '';
  });
  await forBoth((org, other) => {
    const fingerprint = fingerprints[ORGS.indexOf(other)] ?? '';
    return stage.parley(org, 'partner', 'accept', `../${other}.card`, '--fingerprint', fingerprint);
  });
  for (const org of ORGS) await stage.parley(org, 'contract', 'sign', '../shipping.yaml');
  for (const org of ORGS) cpSync(stage.path('shipping.yaml'), stage.path(`${org}/policy/contracts/shipping.yaml`));
  show(...ORGS.map((org, index) => `${org.padEnd(6)}  ${fingerprints[index]}`));
}

async function showExchange(stage: Stage): Promise<void> {
  const sent = await forBoth(async (org) => {
    const [part, to] = org === 'acme' ? ['request', 'Globex'] : ['response', 'Acme'];
    const { stdout } = await stage.parley(org, 'audit', 'query', '--type', `${part}.sent`, '--content', '--json');
    const records: (AuditRecord & { content: { text: string } })[] = JSON.parse(stdout);
    const record = records.at(-1);
    if (!record) throw new Error(`No ${part} was sent. A real model may not have called its tools: try again.`);
    return [`To ${to}: ${JSON.stringify(JSON.parse(record.content.text).data)}`, ...describeFields(record.fields)];
  });
  show(...sent.flat());
}

async function verifyLog(stage: Stage, org: string): Promise<string> {
  const [log, keys] = await Promise.all([stage.parley(org, 'audit', 'export'), stage.parley(org, 'keys', 'public')]);
  stage.write(`${org}/audit.jsonl`, log.stdout);
  stage.write(`${org}/jwks.json`, keys.stdout);
  const { stdout } = await stage.parley(org, 'audit', 'verify', 'audit.jsonl', '--keys', 'jwks.json');
  return `${org.padEnd(6)}  ${stdout.split('\n')[0]}`;
}
