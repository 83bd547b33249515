import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { isFinal, isObject } from '@parley/protocol';
import { expect, heading, show } from './narrate.ts';
import { becomePartners, envelopesAt, startMesh, verifyLog } from './operators.ts';
import type { Stage } from './stage.ts';

const ORGS = ['acme', 'globex', 'initech'];
const PATIENCE_MS = 120_000;
const OUTPUT = { order_id: 'G-480', units: 480, price_eur: 6000, budget_eur: 20_000 };
const CALLS = ['budget', 'market_trend', 'price', 'reserve', 'sales', 'ship'];

/** A retailer restocks an article with a forecaster and a supplier. With `kills`, each mesh dies in the middle of it. */
export async function workflowDemo(stage: Stage, kills: boolean): Promise<void> {
  console.log("Three meshes and a SLIM node, run from a copy of examples/workflow. Initech's model is a script.");
  await stage.set('workflow', [8432, 46357]);
  async function kill(when: string, ...orgs: string[]): Promise<void> {
    if (!kills) return;
    show(`(SIGKILL for ${orgs.join(' and ')}, ${when}.)`);
    await Promise.all(orgs.map((org) => stage.kill(org).then(() => startMesh(stage, org))));
  }

  heading('1. Acme, a retailer, signs a contract with Initech, a forecaster, and one with Globex, a supplier.');
  await becomePartners(stage, ['acme', 'initech'], 'forecasting.yaml');
  await becomePartners(stage, ['acme', 'globex'], 'supply.yaml');
  const [systems] = await Promise.all([
    stage.serve('.', 'ready', 'stand-ins.mjs', ...(kills ? ['--stall'] : [])),
    ...ORGS.map((org) => startMesh(stage, org)),
  ]);

  heading('2. Acme runs its workflow, up to the step that needs its approval.');
  await stage.say('acme', '/workflow run restock {"sku": "PUMP-9"}');
  if (kills) await until(async () => systems.stdout.includes('stalled'), 'the forecast to begin');
  await kill("while Initech's agent works on the forecast", 'initech');
  const run = await approveAt(stage, 'acme');

  heading('3. The order reaches Globex, where a workflow of its own waits for its own approval.');
  await approveAt(stage, 'globex', () => kill('while the order waits', 'acme', 'globex'));

  heading('4. The run ends.');
  const { content, data } = await until(async () => {
    const status = await stage.say('acme', `/workflow status ${run}`);
    return isObject(status.data) && isFinal(String(status.data.state)) && status;
  }, 'the run to end');
  show(content);
  expect(isObject(data) && isDeepStrictEqual(data.output, OUTPUT), `the output ${JSON.stringify(OUTPUT)}`);
  const calls = [...systems.stdout.matchAll(/^called (\w+)/gm)].map(([, name]) => name).sort();
  expect(isDeepStrictEqual(calls, CALLS), `each system to be called once, and not ${calls.join(', ')}`);
  show(`Each system was called once: ${calls.join(', ')}.`);

  heading('5. Globex proved that its stock covers the order, and did not say what its stock is.');
  const quote = (await envelopesAt(stage, 'acme', 'response.received')).find(({ proofs }) => proofs);
  const stock = quote?.proofs?.stock;
  expect(isObject(stock), 'a proof with the quote');
  show(`Acme got ${JSON.stringify(quote?.data)}, and a proof about the commitment ${stock.commitment}.`);

  heading('6. Each audit log is exported, and verified offline.');
  show(...(await Promise.all(ORGS.map((org) => verifyLog(stage, org)))));
}

/** Waits for the organisation's run to ask, and approves it. Returns the run's id. */
async function approveAt(stage: Stage, org: string, first?: () => Promise<void>): Promise<string> {
  const { run_id, state } = await until(async () => {
    const [run] = (await stage.say(org, '/workflow status')).data as { run_id: string; state: string }[];
    return run && run.state !== 'executing' && run;
  }, `a step to wait at ${org}`);
  show((await stage.say(org, `/workflow status ${run_id}`)).content);
  expect(state === 'awaiting_approval', 'that run to wait for approval');
  await first?.();
  show(`At ${org}: ${(await stage.say(org, `/workflow approve ${run_id}`)).content}`);
  return run_id;
}

async function until<T>(look: () => Promise<T | false | undefined>, what: string): Promise<T> {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(400)) {
    const found = await look();
    if (found) return found;
    expect(Date.now() < end, what);
  }
}
