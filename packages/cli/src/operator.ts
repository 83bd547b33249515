import { userInfo } from 'node:os';
import type { Principal } from '@parley/protocol';
import type { MeshConfig } from '@parley/runtime';

/** Who a command acts for. */
export function operator({ org }: MeshConfig, user = loginName()): Principal {
  return { class: 'human', id: user, org: org.id, via: 'cli', chain: [] };
}

export function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return 'operator';
  }
}
