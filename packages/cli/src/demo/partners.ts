import { describeVerified, verifyFile } from '@parley/audit-sink';
import { signContract } from '@parley/gateway';
import { identityKey, openKeys, publicJwks, readCard } from '@parley/identity';
import type { FieldNames } from '@parley/protocol';
import { readText } from '@parley/runtime';
import { acceptCard, invitation } from '../commands/partner.ts';
import { describeFields } from '../message-flags.ts';
import { printable } from '../terminal-channel.ts';
import type { Stage } from './stage.ts';

const ORGS = ['acme', 'globex'];
const QUESTION = 'Get me a shipping quote for order A-1042.';

const heading = (text: string) => console.log(`\n${text}`);
const show = (...lines: string[]) => console.log(printable(lines.join('\n')).replace(/^/gm, '   '));
const forBoth = <T>(work: (org: string) => Promise<T>) => Promise.all(ORGS.map(work));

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
  show(...(await forBoth((org) => whatWasSent(stage, org))).flat());

  heading('4. Acme asks to book the shipment, which Globex allows only to privileged partners.');
  const refused = await stage.attempt('acme', 'call', 'globex', 'book_shipment', '{"price_eur": 620}');
  show(refused.stderr.replace(/^parley: /gm, '').trim());
  if (!refused.stderr.includes('[operation_not_allowed]')) throw new Error('The request should have been refused.');

  heading('5. Each audit log is exported, and verified offline with the public keys.');
  show(...(await forBoth((org) => verifyLog(stage, org))));
}

/** What `parley partner invite`, `partner accept` and `contract sign` do. */
async function becomePartners(stage: Stage): Promise<void> {
  const sides = await forBoth(async (org) => {
    const config = stage.config(org);
    const own = (await openKeys(config))();
    return { org, config, own, card: await readCard(await invitation(config, own)) };
  });
  let contract = readText(stage.path('shipping.yaml'));
  for (const { org, config, own } of sides) {
    for (const { card } of sides.filter((other) => other.org !== org)) acceptCard(config, own, card);
    contract = (await signContract(config, 'shipping.yaml', contract, identityKey(config))).text;
    show(`${org.padEnd(6)}  ${own.did}`);
  }
  for (const org of ORGS) stage.write(`${org}/policy/contracts/shipping.yaml`, contract);
}

async function whatWasSent(stage: Stage, org: string): Promise<string[]> {
  const [part, to] = org === 'acme' ? ['request', 'Globex'] : ['response', 'Acme'];
  const { stdout } = await stage.parley(org, 'audit', 'query', '--type', `${part}.sent`, '--content', '--json');
  const records: { fields?: FieldNames; content: { value: { text: string } } }[] = JSON.parse(stdout);
  const record = records.at(-1);
  if (!record) throw new Error(`No ${part} was sent. A real model may not have called its tools: try again.`);
  return [`To ${to}: ${JSON.stringify(JSON.parse(record.content.value.text).data)}`, ...describeFields(record.fields)];
}

/** What `parley keys public` and `parley audit verify` do with the export. */
async function verifyLog(stage: Stage, org: string): Promise<string> {
  stage.write(`${org}/audit.jsonl`, (await stage.parley(org, 'audit', 'export')).stdout);
  stage.write(`${org}/jwks.json`, JSON.stringify(publicJwks((await openKeys(stage.config(org)))())));
  const verified = await verifyFile(stage.path(`${org}/audit.jsonl`), { keys: stage.path(`${org}/jwks.json`) });
  return `${org.padEnd(6)}  ${describeVerified(verified).split('\n')[0]}`;
}
