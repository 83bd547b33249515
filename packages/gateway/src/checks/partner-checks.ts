import { type ContractRef, ParleyError } from '@parley/protocol';
import { type Agreement, contractFor, isSuperseded, type Partner, type Policy } from '../policy/policy.ts';
import { timeAt } from '../time.ts';
import { type Check, type Objection, runChecks, type Trace } from './run-checks.ts';

export function findPartner({ partners, byDid }: Policy, idOrDid: string): Partner {
  const partner = byDid.get(idOrDid) ?? partners.get(idOrDid.toLowerCase());
  if (partner) return partner;
  throw new ParleyError('unknown_partner', 'The policy has no such partner. Swap cards, then run parley policy apply.');
}

const STANDING: Check<Partner>[] = [
  {
    says: 'the partner is not revoked',
    rule: ({ at }) => at('revoked'),
    objects: ({ revoked }) =>
      revoked && ['partner_revoked', 'The partnership is revoked. The operators must renew it.'],
  },
  {
    says: 'the partner is trusted',
    rule: ({ at }) => at('trust'),
    objects: ({ trust }) =>
      trust === 'untrusted' && ['untrusted_partner', 'The partner is untrusted. An operator can raise its trust.'],
  },
];

export const checkStanding = (partner: Partner, trace?: Trace) => runChecks(STANDING, partner, trace);

const IN_FORCE: Check<Agreement>[] = [
  {
    says: 'both parties have signed the contract',
    rule: ({ contract }) => contract.at('signatures'),
    objects: ({ contract: { awaited } }) =>
      awaited.length > 0 && [
        'contract_not_in_force',
        `The contract lacks the signature of ${awaited.join(' and ')}. Apply the copy that both have signed.`,
      ],
  },
  {
    says: 'the contract has begun',
    rule: ({ contract }) => contract.at('effective'),
    objects: ({ contract: { effective } }) =>
      Date.now() < effective && [
        'contract_not_in_force',
        `The contract begins at ${timeAt(effective)}. Wait until then.`,
      ],
  },
  {
    says: 'the contract has not expired',
    rule: ({ contract }) => contract.at('expires'),
    objects: ({ contract: { expires } }) =>
      Date.now() >= expires && ['contract_expired', `The contract expired at ${timeAt(expires)}. Sign a new version.`],
  },
  {
    says: 'its major version is the current or the previous one',
    rule: ({ contract }) => contract.at('version'),
    objects: ({ contract, partner }) =>
      isSuperseded(contract, partner) && [
        'unsupported_version',
        `Version ${contract.version} is two major versions behind. Use the current or the previous one.`,
      ],
  },
];

interface Wanted {
  /** Unset, it is the contract that a new request would go under. */
  contract?: ContractRef;
  operation: string;
  /** Whether the partner, and not this organisation, is to serve it. */
  isTheirs: boolean;
}

/** The contract and operation that a message belongs to. It throws unless they are in force with a partner in standing. */
export function findAgreement(partner: Partner, wanted: Wanted, trace?: Trace): Agreement {
  checkStanding(partner, trace);
  const { contract: ref } = wanted;
  const contract = ref
    ? partner.contracts.find(
        (each) => each.ref.digest === ref.digest && each.id === ref.id && each.version === ref.version,
      )
    : contractFor(partner, wanted.operation);
  const operation = contract?.operations.get(wanted.operation);
  const isFound = contract && operation && (operation.provider === partner.did) === wanted.isTheirs;
  const rule = () => contract?.at('operations', wanted.operation) ?? 'contracts/';
  trace?.push({ check: 'a contract has the operation', rule: rule(), passed: Boolean(isFound) });
  if (!isFound) throw new ParleyError(...(ref && !contract ? noContract(partner, ref) : NO_OPERATION));

  const agreement = { partner, contract, operation };
  runChecks(IN_FORCE, agreement, trace);
  return agreement;
}

const NO_OPERATION: Objection = [
  'operation_not_in_contract',
  'No contract has that operation, served by that party. Check its name, or sign a version that has it.',
];

function noContract({ contracts }: Partner, ref: ContractRef): Objection {
  const versions = contracts.filter(({ id }) => id === ref.id).map(({ version }) => version);
  if (!versions.length) return ['unknown_contract', 'There is no such contract here. Both parties must apply it.'];
  return versions.includes(ref.version)
    ? ['unsupported_version', 'That version of the contract has other content here. Both must apply the same file.']
    : ['unsupported_version', `That version of the contract is not applied here. Use one of: ${versions.join(', ')}.`];
}

/** Only envelopes carry signatures and proofs. */
export function requireNoEnvelope({ countersign, claims }: Agreement['operation']): void {
  if (claims.size) throw new ParleyError('operation_not_allowed', 'This operation needs proofs. Call it over SLIM.');
  if (countersign)
    throw new ParleyError('operation_not_allowed', 'Both parties must sign this operation. Call it over SLIM.');
}
