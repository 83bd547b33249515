import { expect, heading, show } from './narrate.ts';
import { becomePartners, envelopesAt, startMesh } from './operators.ts';
import type { Stage } from './stage.ts';

const ORGS = ['acme', 'globex', 'initech'];

/** Three plants train one model, with and without privacy noise, until the budget is spent. */
export async function learningDemo(stage: Stage): Promise<void> {
  console.log('Three meshes and a SLIM node, run from a copy of examples/learning. The data is made up.');
  await stage.set('learning', [46357]);
  async function train(job: string, least: number): Promise<void> {
    const { stdout, stderr } = await stage.parley('acme', 'joint', 'run', job);
    const score = (await stage.parley('acme', 'joint', 'score', stdout.trim(), '../held-out.csv')).stdout;
    show(...(stderr.match(/^Round.*/gm) ?? []), `${stdout.trim()}, on pumps that nobody trained on: ${score}`);
    expect(Number.parseFloat(score) >= least, `an accuracy of ${least}% or more`);
  }

  heading('1. Three plants swap cards, and Acme, which coordinates, signs a contract with each of the others.');
  await stage.serve('.', 'ready', 'make-data.mjs');
  await becomePartners(stage, ['acme', 'globex'], 'with-globex.yaml');
  await becomePartners(stage, ['acme', 'initech'], 'with-initech.yaml');
  await becomePartners(stage, ['globex', 'initech']);
  await Promise.all(ORGS.map((org) => startMesh(stage, org)));

  heading("2. They train a model that predicts a pump's failure. Each trains on its own file.");
  await train('failures', 84);

  heading("3. All that Acme saw of Globex's last update, by Globex's audit log:");
  const masked = (await envelopesAt(stage, 'globex', 'response.sent')).findLast(({ data }) => data?.masked);
  expect(masked, 'a masked update');
  show(JSON.stringify(masked.data));

  heading('4. Again, with noise that hides any one pump.');
  await train('failures_private', 80);
  show(`At Globex, ${(await stage.parley('globex', 'joint', 'budget')).stdout}`);

  heading('5. That has spent the privacy budgets, so another run is refused.');
  const { stderr } = await stage.attempt('acme', 'joint', 'run', 'failures_private');
  show(stderr.replace(/^Started.*\n|^parley: /gm, ''));
  expect(stderr.includes('[budget_spent]'), 'a refusal');
}
