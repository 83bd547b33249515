import type { Partner } from '@parley/gateway';
import type { GroupSetup } from './process-messages.ts';
import { Group } from './settings.ts';

export type JoinedGroup = Group & Pick<GroupSetup, 'isUnderContract'>;

/** The configuration's groups and those of the policy's partners. A revoked partner is invited to none of them. */
export function groupsFor(configured: Group[], partners: Partner[]): JoinedGroup[] {
  const revoked = partners.flatMap(({ revoked, slim_name }) => (revoked && slim_name) || []);
  const groups = new Map(configured.map((group) => [group.id, { ...group, isUnderContract: false }]));

  for (const { slim_name, groups: theirs } of partners.filter((partner) => !partner.revoked)) {
    for (const { id, name, moderator } of theirs) {
      const group = groups.get(id) ?? Group.parse({ id, name });
      const members = moderator && slim_name ? [...group.members, slim_name] : group.members;
      groups.set(id, { ...group, members, isUnderContract: !group.allow_unsigned });
    }
  }
  return [...groups.values()].flatMap((group) => {
    const members = [...new Set(group.members)].filter((member) => !revoked.includes(member));
    // With nobody left to invite, it must not pass for a group that someone else moderates.
    return group.members.length > 0 && members.length === 0 ? [] : [{ ...group, members }];
  });
}

export function describeGroup({ name, members, allow_unsigned }: Group): string {
  const part = members.length ? `inviting ${members.join(', ')}` : 'by invitation';
  return `group ${name}, ${part}${allow_unsigned ? '' : '; signed envelopes only'}`;
}
