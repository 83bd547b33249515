import { hash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Card } from '@parley/identity';
import { Classification, ParleyError } from '@parley/protocol';
import { type MeshConfig, parseYaml, setting } from '@parley/runtime';
import { editable } from './edit-file.ts';
import { TRUST_LEVELS } from './partner-file.ts';
import { PARTNER_ID } from './policy.ts';
import { idOf, policyDir, readPolicyFiles } from './read-files.ts';

const TEMPLATE = `trust: verified # ${TRUST_LEVELS.join(', ')}
classification_ceiling: public # ${Classification.options.join(', ')}
rate_limit_per_minute: 60

# What it may ask for under a contract, and who serves each. Like:
#   track_shipment: { tool: find_shipment }
#   request_quote: { agent: quoter }
operations:
`;

interface Acceptance {
  ownDid: string;
  ownSlimName: string;
  as?: string;
  trust?: string;
  ceiling?: string;
}

const refuse = (problem: string) => new ParleyError('invalid_config', problem);

/** The partners' files as they are written, whether or not they are whole. */
export function partnerDrafts(mesh: MeshConfig) {
  const dir = policyDir(mesh);
  const files = Object.entries(existsSync(dir) ? readPolicyFiles(dir).files : {});
  return files
    .filter(([name]) => /^partners\//i.test(name))
    .map(([name, text]) => ({ id: idOf(name), ...editable(join(dir, name), parseYaml(name, text, 'a partner')) }));
}

/** Puts a card into its partner's file: the one with its DID, one with its name that has no DID yet, or a new one. */
export function writePartner(
  mesh: MeshConfig,
  card: Card,
  acceptance: Acceptance,
): { path: string; isRenewal: boolean } {
  const drafts = partnerDrafts(mesh);
  const known = drafts.find((draft) => draft.get('did') === card.did);
  const id = known?.id ?? (acceptance.as ?? card.contact?.id ?? '').toLowerCase();
  if (!PARTNER_ID.test(id)) throw refuse('Name the partner with --as, in up to 24 letters and digits.');
  const fresh = join(policyDir(mesh), 'partners', `${id}.yaml`);
  const file = known ?? drafts.find((draft) => draft.id === id) ?? editable(fresh, parseYaml(fresh, TEMPLATE, ''));
  if (!known && file.get('did'))
    throw refuse(`${file.path} is for an organisation with another DID. Name this one with --as.`);
  if (Number(file.get('keys_version')) > card.version)
    throw refuse(`${file.path} has newer keys than that card. Ask for a new one.`);

  const { trust, ceiling: classification_ceiling } = acceptance;
  const missing = Object.entries(known ? {} : wayTo(card, acceptance)).filter(([key]) => !file.get(key));
  const given = { did: card.did, trust, classification_ceiling, ...Object.fromEntries(missing) };
  for (const [key, value] of Object.entries({ ...given, keys_version: card.version, keys: card.keys })) {
    if (value !== undefined) file.set(key, value);
  }
  mkdirSync(dirname(file.path), { recursive: true });
  writeFileSync(file.path, file.text());
  return { path: file.path, isRenewal: known !== undefined };
}

/** Both sides work out the same group, and the same moderator, from the two DIDs. */
function wayTo({ did, contact }: Card, { ownDid, ownSlimName }: Acceptance) {
  const slim_name = setting.slimName.safeParse(contact?.slim_name).data;
  if (!slim_name) throw refuse('The card names no SLIM address. Ask for the output of parley partner invite.');
  if (slim_name === ownSlimName) {
    throw refuse(`Both organisations are ${ownSlimName} on SLIM. Give each its own org.id, then swap cards again.`);
  }
  const id = `pair-${hash('sha256', [did, ownDid].sort().join(' ')).slice(0, 16)}`;
  return { slim_name, groups: [{ id, moderator: ownDid < did }] };
}
