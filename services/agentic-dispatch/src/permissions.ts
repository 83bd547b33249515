import { Denial, isAmong } from '@parley/access';
import { classOf, type IdentityClass, owns, type Principal } from '@parley/protocol';
import type { Permissions } from './settings.ts';

export type Permission = keyof Permissions;

/** The most that each class can be granted. A person can be granted any. */
const WITHIN_REACH: Partial<Record<IdentityClass, Permission[]>> = {
  partner: ['submit_task', 'view', 'cancel_own'],
  agent: ['submit_task', 'view', 'cancel_own'],
  workload: ['submit_task', 'view', 'view_any', 'cancel_own', 'cancel_any'],
};

/** A principal, with what it may do. */
export class Caller {
  readonly principal: Principal;
  readonly #permissions: Permissions;

  constructor(principal: Principal, permissions: Permissions) {
    this.principal = principal;
    this.#permissions = permissions;
  }

  get isPartner(): boolean {
    return this.principal.class === 'partner';
  }

  get isHuman(): boolean {
    return classOf(this.principal) === 'human';
  }

  may(permission: Permission): boolean {
    // Whoever signals on the bus with no channel is taken at their word, as a user of that name.
    const isOnTheBus = this.principal.class === 'workload' && !this.principal.via;
    if (!isOnTheBus && WITHIN_REACH[classOf(this.principal)]?.includes(permission) === false) return false;
    // A partner is let in by its group's settings, and is never on a local list, whatever name it gives.
    if (this.isPartner) return true;
    const rule = this.#permissions[permission];
    return typeof rule === 'boolean' ? rule : isAmong(rule, this.principal);
  }

  /** Throws unless the caller has one of the permissions. */
  require(...permissions: [Permission, ...Permission[]]): void {
    if (permissions.some((permission) => this.may(permission))) return;
    const remedy = 'An operator can grant it under agentic_dispatch.permissions';
    const [needs] = permissions;
    throw new Denial({ actor: this.principal, needs }, `Permission denied: this needs ${needs}. ${remedy}.`);
  }

  owns(loop: { principal: Principal }): boolean {
    return owns(this.principal, loop.principal);
  }

  maySee(loop: { principal: Principal }): boolean {
    return this.may('view_any') || (this.may('view') && this.owns(loop));
  }

  mayCancel(loop: { principal: Principal }): boolean {
    return this.may('cancel_any') || (this.may('cancel_own') && this.owns(loop));
  }
}
