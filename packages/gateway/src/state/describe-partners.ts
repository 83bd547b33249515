import { type Contract, isSuperseded, type Partner, type Policy } from '../policy/policy.ts';
import { timeAt } from '../time.ts';

function stateOf(contract: Contract, partner: Partner): string {
  if (contract.awaited.length) return 'unsigned';
  if (Date.now() >= contract.expires) return 'expired';
  if (Date.now() < contract.effective) return 'not_begun';
  return isSuperseded(contract, partner) ? 'superseded' : 'in_force';
}

/** The policy as operators see it. */
export function describePartners({ partners }: Policy) {
  return [...partners.values()].map((partner) => {
    const { id, name = id, did, trust, revoked, classification_ceiling, groups } = partner;
    const contracts = partner.contracts.map((contract) => ({
      id: contract.id,
      version: contract.version,
      state: stateOf(contract, partner),
      purposes: contract.purposes,
      expires_at: timeAt(contract.expires),
      operations: [...contract.operations.values()].map(({ name, provider }) => ({
        name,
        served_by: provider === did ? 'them' : 'us',
      })),
    }));
    return {
      id,
      name,
      did,
      trust,
      revoked,
      classification_ceiling,
      groups: groups.map((group) => group.id),
      contracts,
    };
  });
}
