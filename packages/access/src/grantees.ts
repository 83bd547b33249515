import { HTTP_CHANNEL, type Principal } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';

const { explicit, list, section, text } = setting;

/** A user id on any local channel, `*` for everyone, a user on one channel type, or whoever holds a role. */
const Grantee = z.union(
  [text.transform((user) => ({ user })), section({ user: text, channel: text }), section({ role: text })],
  { error: 'must be a user id, "*", { user: ID, channel: TYPE } or { role: NAME }' },
);
type Grantee = z.infer<typeof Grantee>;

/** A setting that lists who has a permission. By default, the users and the roles of these names do. */
export function grantees(...names: string[]) {
  return explicit(list(Grantee).prefault([...names, ...names.flatMap((role) => (role === '*' ? [] : { role }))]));
}

/** A name is a user's: a workload that has proved who it is holds its roles, and nothing by its name. */
export function isAmong(list: Grantee[], principal: Principal): boolean {
  const { id, via, proof } = principal;
  const goesByName = principal.class !== 'workload' || via !== HTTP_CHANNEL;
  return list.some((grantee) => {
    if ('role' in grantee) return proof?.roles?.includes(grantee.role) ?? false;
    return (
      (grantee.user === '*' || (goesByName && grantee.user === id)) &&
      (!('channel' in grantee) || grantee.channel === via)
    );
  });
}
