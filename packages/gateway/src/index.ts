export { blindingPurpose } from './checks/claims.ts';
export { type Explanation, explain } from './checks/explain.ts';
export { type Fate, foresee } from './checks/foresee.ts';
export { describeConsent, describeConsents } from './consent/describe.ts';
export { Answering, ConsentDesk, deskUses, Granting } from './consent/desk.ts';
export type { Caller } from './direct/direct-post.ts';
export type { FrontDesk, Outcome } from './direct/front-desk.ts';
export { dataIn } from './envelope/content.ts';
export { frameIn } from './envelope/frame.ts';
export { partnerSays } from './exchange/act.ts';
export {
  type Attachment,
  type DirectGateway,
  type Gateway,
  gatewayUses,
  openDirectGateway,
  openGateway,
} from './open-gateway.ts';
export { TRUST_LEVELS } from './policy/partner-file.ts';
export { isInGoodStanding, NO_POLICY, openTo, type Partner, type Policy, toolNameOf } from './policy/policy.ts';
export { hasPolicy } from './policy/read-files.ts';
export { type Reviewed, reviewPolicy } from './policy/review.ts';
export { signContract } from './policy/sign-contract.ts';
export { writePartner } from './policy/write-partner.ts';
export { appliedPolicy, applyPolicy } from './state/apply-policy.ts';
export { describePartners } from './state/describe-partners.ts';
export { Directory } from './state/directory.ts';
export { pinnedPartners } from './state/pinned-partners.ts';
