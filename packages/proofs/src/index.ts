export { issueAttributes, presentAttributes, verifyAttributes } from './attributes.ts';
export { addCommitments, addOpenings, Commitment, commit, Figure, Opening, openingOf } from './commitments.ts';
export { type Claim, proveRange, RangeProof, verifyRange } from './range-proof.ts';
