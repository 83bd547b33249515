// What the organisations' operators do in every demo.
import { describeVerified, verifyFile } from '@parley/audit-sink';
import { signContract } from '@parley/gateway';
import { identityKey, openKeys, publicJwks, readCard } from '@parley/identity';
import { readText } from '@parley/runtime';
import { acceptCard, invitation } from '../commands/partner.ts';
import type { Stage } from './stage.ts';

/** What `parley partner invite`, `partner accept` and `contract sign` do. */
export async function becomePartners(stage: Stage, orgs: [string, string], file?: string): Promise<void> {
  const sides = await Promise.all(
    orgs.map(async (org) => {
      const config = stage.config(org);
      const own = (await openKeys(config))();
      return { org, config, own, card: await readCard(await invitation(config, own)) };
    }),
  );
  for (const { org, config, own } of sides)
    for (const { card } of sides.filter((other) => other.org !== org)) acceptCard(config, own, card);
  if (!file) return;
  let contract = readText(stage.path(file));
  for (const { config } of sides) contract = (await signContract(config, file, contract, identityKey(config))).text;
  for (const org of orgs) stage.write(`${org}/policy/contracts/${file}`, contract);
}

export const startMesh = (stage: Stage, org: string, ...flags: string[]) =>
  stage.serve(org, '  Data ', undefined, 'up', '--port', '0', ...flags);

/** The data and the proofs of each envelope of a type, like `request.sent`, by an organisation's audit log. */
export async function envelopesAt(stage: Stage, org: string, type: string) {
  const { stdout } = await stage.parley(org, 'audit', 'query', '--type', type, '--content', '--json');
  const records: { fields?: object; content: { value: { text: string } } }[] = JSON.parse(stdout);
  return records.map(({ fields, content }) => {
    const { data, proofs }: Record<string, Record<string, unknown> | undefined> = JSON.parse(content.value.text);
    return { fields, data, proofs };
  });
}

/** What `parley keys public` and `parley audit verify` do with the export. */
export async function verifyLog(stage: Stage, org: string): Promise<string> {
  stage.write(`${org}/audit.jsonl`, (await stage.parley(org, 'audit', 'export')).stdout);
  stage.write(`${org}/jwks.json`, JSON.stringify(publicJwks((await openKeys(stage.config(org)))())));
  const verified = await verifyFile(stage.path(`${org}/audit.jsonl`), { keys: stage.path(`${org}/jwks.json`) });
  return `${org.padEnd(7)}  ${describeVerified(verified).split('\n')[0]}`;
}
