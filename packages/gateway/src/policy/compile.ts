import { hash } from 'node:crypto';
import { ParleyError } from '@parley/protocol';
import { parseYaml } from '@parley/runtime';
import { readContract, signs } from './contract-signatures.ts';
import { keylessDid, PartnerFile } from './partner-file.ts';
import { type Contract, type Locate, PARTNER_ID, type Partner, type Policy } from './policy.ts';
import { idOf, type PolicyFiles } from './read-files.ts';
import { SharingFile } from './sharing-file.ts';

const versionOf = (files: PolicyFiles) => hash('sha256', JSON.stringify(files)).slice(0, 12);

const mistake = (text: string) => new ParleyError('invalid_config', text);
const byVersion = new Intl.Collator('en', { numeric: true });

/** A line is wanted only to explain something, so the file is parsed again then, and no parse is kept. */
const locator =
  (file: string, text: string): Locate =>
  (...path) =>
    parseYaml(file, text, '').placeOf(path);

/**
 * Turns the files into a policy, or throws with every mistake in them. `strays` are the contracts that are with no
 * partner. Without `ownDid`, as in CI, a contract's other party is taken to be this organisation.
 */
export async function compilePolicy(files: PolicyFiles, ownDid?: string): Promise<Policy & { strays: Contract[] }> {
  const partners = new Map<string, Partner>();
  const byDid = new Map<string, Partner>();
  const mistakes: string[] = [];
  const strays: Contract[] = [];
  const shared = new Set<string>();

  function addPartner(file: string, text: string): void {
    const id = idOf(file);
    const at = locator(file, text);
    if (!PARTNER_ID.test(id)) throw mistake(`${file}: needs a name of up to 24 letters and digits, like globex.yaml.`);
    const written = parseYaml(file, text, 'a partner, with keys like "did:"').read(PartnerFile);
    const read = { ...written, did: written.did ?? keylessDid(id) };
    const twin = partners.get(id) ?? byDid.get(read.did);
    if (twin) throw mistake(`${file}: is the same partner as ${twin.at().split(':')[0]}. Keep one of them.`);
    if (read.did === ownDid) throw mistake(`${at('did')}: did is this organisation's own. Accept the partner's card.`);
    const partner = { ...read, id, contracts: [], sharing: new Map(), at, sharingAt: () => `sharing/${id}.yaml` };
    partners.set(id, partner);
    byDid.set(read.did, partner);
  }

  async function addContract(file: string, text: string): Promise<void> {
    const contract = await signedContract(file, text);
    const dids = [...contract.parties.values()];
    const [partner, other] = dids.flatMap((did) => byDid.get(did) ?? []);
    if (other || (ownDid && !dids.includes(ownDid))) {
      throw mistake(`${contract.at('parties')}: parties must hold this organisation's DID, from parley keys list.`);
    }
    const twin = partner?.contracts.find(({ id, version }) => id === contract.id && version === contract.version);
    if (twin) throw mistake(`${contract.at('version')}: version is that of ${twin.at('version')}. Keep one of them.`);
    const awaited = contract.awaited.filter(
      (party) => !partner?.keyless || contract.parties.get(party) !== partner.did,
    );
    (partner?.contracts ?? strays).push({ ...contract, awaited });
  }

  function addSharing(file: string, text: string): void {
    const partner = partners.get(idOf(file));
    if (!partner) throw mistake(`${file}: there is no partners/${idOf(file)}.yaml. Name it like the partner's file.`);
    if (shared.has(partner.id)) throw mistake(`${file}: ${partner.id} has two files of sharing rules. Keep one.`);
    shared.add(partner.id);
    partner.sharing = parseYaml(file, text, 'operations, each with its fields').read(SharingFile);
    partner.sharingAt = locator(file, text);
  }

  for (const [folder, add] of Object.entries({ partners: addPartner, contracts: addContract, sharing: addSharing })) {
    for (const [file, text] of Object.entries(files).filter(([name]) => name.toLowerCase().startsWith(folder))) {
      try {
        await add(file, text);
      } catch (error) {
        if (!(error instanceof ParleyError)) throw error;
        mistakes.push(error.message);
      }
    }
    // Without its partner, every file that names it would seem wrong too.
    if (folder === 'partners' && mistakes.length) break;
  }
  if (mistakes.length) throw mistake(mistakes.join('\n'));
  for (const { contracts } of partners.values()) contracts.sort((a, b) => byVersion.compare(b.version, a.version));
  return { version: versionOf(files), partners, byDid, strays };
}

async function signedContract(file: string, text: string): Promise<Contract> {
  const { contract, digest } = readContract(file, text);
  const at = locator(file, text);
  for (const [party, signature] of contract.signatures) {
    if (await signs(signature, contract.parties.get(party) ?? '', digest)) continue;
    const remedy = 'Undo the change, or give it a new version for both parties to sign with parley contract sign';
    throw mistake(`${at('signatures', party)}: the signature of ${party} is not for this content. ${remedy}.`);
  }
  const awaited = [...contract.parties.keys()].filter((party) => !contract.signatures.has(party));
  return { ...contract, ref: { id: contract.id, version: contract.version, digest }, awaited, at };
}
