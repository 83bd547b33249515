import { describeFields } from '../message-flags.ts';
import { heading, show } from './narrate.ts';
import { becomePartners, envelopesAt, startMesh, verifyLog } from './operators.ts';
import type { Stage } from './stage.ts';

const ORGS = ['acme', 'globex'];
const QUESTION = 'Get me a shipping quote for order A-1042.';

const forBoth = <T>(work: (org: string) => Promise<T>) => Promise.all(ORGS.map(work));

/** A manufacturer's agent gets a quote from a carrier's, under a contract. It throws if any step goes otherwise. */
export async function partnersDemo(stage: Stage, model: string | undefined): Promise<void> {
  console.log('Two meshes and a SLIM node, run from a copy of examples/partners.');
  console.log(
    model ? `The model is ${model}.` : 'The model is a script, not a language model. For a real one, add --model.',
  );
  await stage.set('partners', [8432, 46357]);

  heading('1. Acme, a manufacturer, and Globex, a carrier, swap cards and sign one contract.');
  await becomePartners(stage, ['acme', 'globex'], 'shipping.yaml');
  const flags = model ? ['--model', model] : [];
  await Promise.all([stage.serve('.', 'ready', 'stand-ins.mjs'), forBoth((org) => startMesh(stage, org, ...flags))]);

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

async function whatWasSent(stage: Stage, org: string): Promise<string[]> {
  const [part, to] = org === 'acme' ? ['request', 'Globex'] : ['response', 'Acme'];
  const record = (await envelopesAt(stage, org, `${part}.sent`)).at(-1);
  if (!record) throw new Error(`No ${part} was sent. A real model may not have called its tools: try again.`);
  return [`To ${to}: ${JSON.stringify(record.data)}`, ...describeFields(record.fields)];
}
