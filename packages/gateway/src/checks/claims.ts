import { type Claim, Figure, Opening, openingOf, proveRange, RangeProof, verifyRange } from '@parley/proofs';
import { isObject, ParleyError } from '@parley/protocol';
import type { Agreement } from '../policy/policy.ts';
import type { Data } from './share.ts';

/** One message of one exchange. A proof holds for no other. */
interface Claiming {
  part: 'request' | 'response';
  /** The request's id, and its data as it crossed. */
  id: string;
  request: Data;
  /** The DID of whoever sends this message. */
  prover: string;
}

export const claimsOn = ({ operation }: Agreement, part: Claiming['part']) =>
  [...operation.claims].filter(([, claim]) => claim.in === part);

/** What the organisation's secret is asked for, so that it can open the commitment later. */
export const blindingPurpose = (partnerDid: string, id: string, name: string) => `claim ${partnerDid} ${id} ${name}`;

function claimsOf(agreement: Agreement, { part, id, request, prover }: Claiming): [string, Claim][] {
  function boundOf(bound: number | string[] | undefined, round: (value: number) => number): number | undefined {
    if (!Array.isArray(bound)) return bound;
    const value = bound.reduce<unknown>((data, key) => (isObject(data) ? data[key] : undefined), request);
    const { data } = Figure.safeParse(typeof value === 'number' ? round(value) : undefined);
    if (data !== undefined) return data;
    throw new ParleyError(
      'schema_violation',
      `A claim needs the request's ${bound.join('.')} as a number from 0 to 10^12. Correct it.`,
    );
  }
  return claimsOn(agreement, part).map(([name, { at_least, at_most }]) => {
    const context = JSON.stringify([agreement.contract.ref.digest, agreement.operation.name, id, part, prover, name]);
    return [name, { at_least: boundOf(at_least, Math.ceil), at_most: boundOf(at_most, Math.floor), context }];
  });
}

/** Throws for a request that gives no bound for a claim of its response, so that no work is done in vain. */
export function requireBounds(agreement: Agreement, request: Data): void {
  claimsOf(agreement, { part: 'response', id: '', request, prover: '' });
}

/** The proofs that go with a message. Each figure is read from `data` as it was before the sharing rules. */
export function proveClaims(
  agreement: Agreement,
  claiming: Claiming,
  data: Data,
  seedFor: (purpose: string) => Uint8Array,
) {
  const proofs = claimsOf(agreement, claiming).map(([name, claim]): [string, RangeProof] => {
    const figure = Figure.safeParse(data[name]).data;
    const seed = seedFor(blindingPurpose(agreement.partner.did, claiming.id, name));
    const opening = figure === undefined ? Opening.safeParse(data[name]).data : openingOf(figure, seed);
    if (opening) return [name, proveRange(opening, claim)];
    throw new ParleyError(
      'schema_violation',
      `The ${claiming.part} needs ${name} as a whole number from 0 to 10^12, to prove its claim.`,
    );
  });
  return proofs.length ? Object.fromEntries(proofs) : undefined;
}

export function verifyClaims(agreement: Agreement, claiming: Claiming, proofs: unknown): void {
  for (const [name, claim] of claimsOf(agreement, claiming)) {
    const { data: proof } = RangeProof.safeParse(isObject(proofs) && proofs[name]);
    if (!proof || !verifyRange(proof, claim))
      throw new ParleyError(
        'invalid_proof',
        `The contract's claim about ${name} is not proven. Send a proof for this request.`,
      );
  }
}

/** What a message's writer must give: what the contract describes, and the figures that are proven and kept back. */
export function withFigures(agreement: Agreement, part: Claiming['part']): Record<string, unknown> {
  const schema = agreement.operation[part];
  const names = claimsOn(agreement, part).map(([name]) => name);
  if (!names.length) return schema;
  const figures = names.map((name) => [name, { description: 'A whole number. It is proven, and not sent' }]);
  const properties = { ...(isObject(schema.properties) && schema.properties), ...Object.fromEntries(figures) };
  return { ...schema, required: [schema.required ?? [], names].flat(), properties };
}

/** The figures that any version of the contract keeps back, because the caller chooses the version. */
export function claimedIn({ partner, contract, operation: { name } }: Agreement, part: Claiming['part']): string[] {
  return partner.contracts.flatMap((version) => {
    const operation = version.id === contract.id && version.operations.get(name);
    return operation ? claimsOn({ partner, contract: version, operation }, part).map(([figure]) => figure) : [];
  });
}
