import { type SigningKey, sign } from '@parley/identity';
import { asText, ParleyError } from '@parley/protocol';
import { type MeshConfig, setting } from '@parley/runtime';
import { parseContract, readContract, SIGNATURE_TYPE, signs } from './contract-signatures.ts';
import { editable } from './edit-file.ts';
import { faultySchemas } from './json-schemas.ts';
import { keylessDid } from './partner-file.ts';
import { partnerDrafts } from './write-partner.ts';

/** The contract's text with this organisation's signature in it, and without any that is for other content. */
export async function signContract(mesh: MeshConfig, file: string, draft: string, identity: SigningKey) {
  const { yaml, contract, digest } = readContract(file, withDids(mesh, file, draft, identity.kid));
  const refuse = (path: string[], problem: string) =>
    new ParleyError('invalid_config', `${yaml.placeOf(path)}: ${path.join('.')} ${problem}.`);
  const [fault] = faultySchemas(contract);
  if (fault) throw refuse(...fault);
  if (![...contract.parties.values()].includes(identity.kid)) {
    throw refuse(['parties'], `does not hold this organisation's DID. Add ${identity.kid}`);
  }

  const signatures = new Map<string, string>();
  const iat = Math.floor(Date.now() / 1000);
  for (const [party, did] of contract.parties) {
    const before = contract.signatures.get(party);
    if (before && (await signs(before, did, digest))) signatures.set(party, before);
    else if (did === identity.kid) signatures.set(party, await sign({ digest, iat }, SIGNATURE_TYPE, identity));
  }
  const signed = editable(file, yaml);
  signed.set('signatures', signatures);
  return {
    text: signed.text(),
    digest,
    awaited: [...contract.parties].flatMap(([party, did]) =>
      signatures.has(party) || did === keylessDid(party.toLowerCase()) ? [] : party,
    ),
  };
}

/** A draft may list its parties by name: this organisation's `org.id`, and the name of the partner's file. */
function withDids(mesh: MeshConfig, file: string, text: string, ownDid: string): string {
  const yaml = parseContract(file, text);
  const draft = editable(file, yaml);
  const names = draft.get('parties');
  if (!Array.isArray(names)) return text;

  const dids = new Map(
    partnerDrafts(mesh).map(({ id, get }) => [
      id,
      setting.flag.safeParse(get('keyless')).data ? keylessDid(id) : get('did'),
    ]),
  ).set(mesh.org.id.toLowerCase(), ownDid);
  const parties = names.map(asText).map((name) => {
    const did = dids.get(name.toLowerCase());
    if (did) return [name, did] as const;
    const remedy = `Accept its card with parley partner accept --as ${name}`;
    throw new ParleyError(
      'invalid_config',
      `${yaml.placeOf(['parties'])}: ${name} is neither org.id nor a partner. ${remedy}.`,
    );
  });
  draft.set('parties', new Map(parties));
  return draft.text();
}
