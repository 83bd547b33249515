import { owns, type Principal } from '@parley/protocol';
import { Denial } from './denial.ts';
import type { Permissions } from './settings.ts';

export type Permission = keyof Permissions;

/** A partner is let in by its group's settings, and is never on a local list, whatever name it gives. */
const PARTNER_PERMISSIONS: Permission[] = ['submit_task', 'view', 'cancel_own'];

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

  may(permission: Permission): boolean {
    const { id, via } = this.principal;
    if (this.isPartner) return PARTNER_PERMISSIONS.includes(permission);
    const rule = this.#permissions[permission];
    if (typeof rule === 'boolean') return rule;
    return rule.some(({ user, channel }) => (user === '*' || user === id) && (!channel || channel === via));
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
