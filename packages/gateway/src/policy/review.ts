import { asText, ParleyError, slimNameOf } from '@parley/protocol';
import { agentFor, type MeshConfig, retentionOf } from '@parley/runtime';
import { claimedIn } from '../checks/claims.ts';
import { isForbidden } from '../checks/fields.ts';
import { compilePolicy } from './compile.ts';
import { faultInData, faultySchemas } from './json-schemas.ts';
import { type Agreement, type Contract, contractFor, isSuperseded, type Partner, type Policy } from './policy.ts';
import { type PolicyFiles, policyDir, readPolicyFiles } from './read-files.ts';
import { foldKey, pathOf, type SharingRule } from './sharing-file.ts';

export interface Reviewed {
  dir: string;
  files: PolicyFiles;
  policy: Policy;
  /** What is allowed, and is probably not meant or not finished. */
  warnings: string[];
}

interface Notes {
  mesh: MeshConfig;
  wrong(place: string, problem: string): void;
  doubt(place: string, problem: string): void;
}

/** Reads the policy's folder, and holds its files against each other and the configuration. It throws for mistakes. */
export async function reviewPolicy(mesh: MeshConfig, ownDid?: string): Promise<Reviewed> {
  const dir = policyDir(mesh);
  const { files, unread } = readPolicyFiles(dir);
  const { strays, ...policy } = await compilePolicy(files, ownDid);
  const mistakes = new Set<string>();
  const warnings = new Set<string>();
  const notes: Notes = {
    mesh,
    wrong: (place, problem) => mistakes.add(`${place}: ${problem}.`),
    doubt: (place, problem) => warnings.add(`${place}: ${problem}.`),
  };

  for (const name of unread)
    notes.doubt(name, 'is not read. Policy is in .yaml files in partners, contracts and sharing');
  for (const { at } of strays)
    notes.doubt(at('parties'), 'no partner is a party to this contract, so it has no effect');
  for (const partner of policy.partners.values()) {
    for (const contract of partner.contracts) reviewContract(partner, contract, notes);
    reviewPartner(partner, notes);
  }
  reviewGroups(policy, notes);
  if (mistakes.size) throw new ParleyError('invalid_config', [...mistakes].join('\n'));
  return { dir, files, policy, warnings: [...warnings] };
}

function reviewContract(partner: Partner, contract: Contract, notes: Notes): void {
  const { at, awaited, operations } = contract;
  const faults = faultySchemas(contract);
  for (const [path, problem] of faults) notes.wrong(at(...path), `${path.join('.')} ${problem}`);
  if (awaited.length) notes.doubt(at('parties'), `is not in force until ${awaited.join(' and ')} has signed it`);
  if (contract.expires <= Date.now()) notes.doubt(at('expires'), 'has expired');
  if (contract.retention < retentionOf(notes.mesh.nats)) {
    notes.doubt(
      at('retention'),
      'retention is below nats.retention, for which the bus keeps every message. Lower that',
    );
  }
  if (faults.length) return;
  for (const operation of operations.values()) {
    const { name, provider } = operation;
    const rival = partner.contracts.find(
      (other) =>
        other.operations.has(name) && (other.id !== contract.id || other.operations.get(name)?.provider !== provider),
    );
    if (rival)
      notes.wrong(
        at('operations', name),
        `${name} is another operation in ${rival.at('operations', name)}. Rename one`,
      );
    const agreement = { partner, contract, operation };
    reviewSharingRules(agreement, notes);
    reviewClaims(agreement, notes);
    reviewRequiredFields(agreement, notes);
    reviewCall(agreement, notes);
  }
}

function reviewSharingRules({ partner, contract, operation }: Agreement, { wrong, doubt }: Notes): void {
  const { name } = operation;
  const rules = partner.sharing.get(name);
  if (!rules) {
    const isUsed = operation.provider === partner.did || partner.operations.has(name);
    if (isUsed) doubt(partner.sharingAt(), `has no rule for ${name}, so nothing can be sent for it`);
    return;
  }
  for (const { written, path, treatment } of rules) {
    const at = () => partner.sharingAt(name, written);
    if (treatment === 'withhold') {
      const isInShared = rules.some((other) => other.treatment !== 'withhold' && overlaps(other, path));
      if (!isInShared) doubt(at(), `${written} is in nothing that is shared. Give its whole path, or remove it`);
    } else if (isForbidden(path, contract.forbidden_fields.map(pathOf))) {
      wrong(at(), `${written} is forbidden by ${contract.at('forbidden_fields')}. Remove it`);
    }
  }
}

function reviewClaims(agreement: Agreement, { doubt }: Notes): void {
  const { partner, contract, operation } = agreement;
  const { name, claims } = operation;
  const figures = [...claimedIn(agreement, 'request'), ...claimedIn(agreement, 'response')];
  const lacking = figures.find((figure) => !claims.has(figure));
  if (!lacking || contract.expires <= Date.now() || isSuperseded(contract, partner)) return;
  doubt(
    contract.at('operations', name),
    `lets ${name} go without the proof of ${lacking} that another version needs. Remove this version once it is not used`,
  );
}

function reviewRequiredFields({ partner, operation }: Agreement, { doubt }: Notes): void {
  const { name } = operation;
  const rules = partner.sharing.get(name);
  const { required } = operation.provider === partner.did ? operation.request : operation.response;
  if (!rules || !Array.isArray(required)) return;
  for (const field of required) {
    const isShared = rules.some(({ path }) => path[0] === '*' || path[0] === foldKey(asText(field)));
    if (!isShared) doubt(partner.sharingAt(name), `${name} does not share ${field}, which the contract requires`);
  }
}

function reviewCall({ partner, contract, operation }: Agreement, { wrong }: Notes): void {
  const { name } = operation;
  if (contract !== contractFor(partner, name)) return;
  const { fallback, purpose } = partner.calls.get(name) ?? {};
  const fault = fallback && faultInData(operation.response, fallback);
  if (fault) wrong(partner.at('calls', name, 'fallback'), `fallback must meet the response's schema: ${fault}`);
  if (purpose && !operation.purposes.includes(purpose)) {
    wrong(partner.at('calls', name, 'purpose'), `purpose must be one of ${operation.purposes.join(', ')}`);
  }
}

const overlaps = ({ path }: SharingRule, other: string[]) =>
  path.every((key, index) => [key, '*', undefined].includes(other[index]) || key === '*');

function reviewPartner(partner: Partner, { mesh, wrong, doubt }: Notes): void {
  const providerOf = (name: string) => contractFor(partner, name)?.operations.get(name)?.provider;
  for (const [name, { agent }] of partner.operations) {
    if (agent && !agentFor(mesh, agent)) wrong(partner.at('operations', name), `names ${agent}. Add that under agents`);
    if ([undefined, partner.did].includes(providerOf(name))) {
      doubt(partner.at('operations', name), `no contract has this organisation provide ${name}`);
    }
  }
  for (const kid of partner.revoked_keys.filter((each) => !partner.keys.some((key) => key.kid === each))) {
    doubt(partner.at('revoked_keys'), `${kid} is not under keys. Check it, unless it is from a newer card`);
  }
  for (const [name, { subject }] of partner.calls) {
    if (providerOf(name) === partner.did) continue;
    // Under a name that is misspelled, `subject` would ask for no consent.
    const note = subject && partner.contracts.length ? wrong : doubt;
    note(partner.at('calls', name), `no contract has ${partner.id} provide ${name}`);
  }
  for (const name of partner.sharing.keys()) {
    if (!providerOf(name)) doubt(partner.sharingAt(name), `no contract with ${partner.id} has ${name}`);
  }
}

function reviewGroups({ partners }: Policy, { wrong }: Notes): void {
  const groups = [...partners.values()].flatMap(({ groups, at }) =>
    groups.map(({ id, name = slimNameOf(id), moderator }, index) => ({
      id,
      name,
      moderator,
      at: () => at('groups', index),
    })),
  );
  for (const group of groups) {
    const first = groups.find(({ id, name }) => id === group.id || name === group.name) ?? group;
    if (first.id === group.id && first.name === group.name && first.moderator === group.moderator) continue;
    wrong(group.at(), `the group is described otherwise in ${first.at()}. Give it one id, name and moderator`);
  }
}
