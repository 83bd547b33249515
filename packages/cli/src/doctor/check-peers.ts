import { once } from 'node:events';
import { connect } from 'node:net';
import { directoryBridge } from '@parley/directory-bridge';
import type { Policy } from '@parley/gateway';
import { counted } from '@parley/protocol';
import { type Config, settingsOf } from '@parley/runtime';
import { slimBridge } from '@parley/slim-bridge';
import type { Status } from '../status/read-status.ts';
import { type Finding, findingsOf, whyUnreached } from './finding.ts';

const PATIENCE_MS = 3000;

/** Why no connection can be opened to a URL's host and port, if none can. Nothing is sent. */
async function unreachable(address: string): Promise<string | undefined> {
  const { hostname, port, protocol } = new URL(address);
  const socket = connect(Number(port || (/^(https|wss):/.test(protocol) ? 443 : 80)), hostname.replace(/[[\]]/g, ''));
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(PATIENCE_MS) });
    return undefined;
  } catch (error) {
    return whyUnreached(error, PATIENCE_MS);
  } finally {
    socket.destroy();
  }
}

export async function checkSlim(config: Config, policy: Policy, status: Status | undefined): Promise<Finding[]> {
  const { ok, warning, fault } = findingsOf('slim');
  const { slim_endpoint, groups, host_node } = settingsOf(slimBridge, config);
  const isMember =
    groups.length > 0 || [...policy.partners.values()].some((each) => !each.revoked && each.groups.length);
  if (!isMember && !host_node) return [];

  const node = new URL(slim_endpoint).host;
  const sessions = status?.slim_groups;
  const problem = await unreachable(slim_endpoint);
  // The bridge may be in another container, where the address leads somewhere else.
  const isJoined = sessions?.some(({ state }) => state === 'active');
  const reach = problem
    ? (isJoined ? warning : fault)(
        `The node at ${node} cannot be reached from here (${problem}).`,
        'Start it, or check slim_bridge.slim_endpoint.',
      )
    : ok(`The node at ${node} takes connections.`);
  if (status && isMember && !sessions)
    return [reach, fault('No slim-bridge is in the groups.', 'Start slim-bridge, and read its log.')];
  return [
    reach,
    ...(sessions ?? []).map(({ group_id, state, member_count, error_message }) => {
      const group = `The group ${group_id}`;
      if (state === 'error') return fault(`${group} has failed (${error_message}).`, "Read slim-bridge's log.");
      if (state === 'active' || state === 'rekeying') return ok(`${group} has ${counted(member_count, 'member')}.`);
      return warning(`${group} is still ${state}.`, "Check that the partner's bridge runs, and uses the same node.");
    }),
  ];
}

export async function checkDirectory(config: Config): Promise<Finding[]> {
  const { ok, fault } = findingsOf('directory');
  const { directory_url } = settingsOf(directoryBridge, config);
  if (!directory_url) return [];
  const what = `The directory at ${new URL(directory_url).host}`;
  const problem = await unreachable(directory_url);
  const remedy = 'Start it, or check directory_bridge.directory_url.';
  return [problem ? fault(`${what} cannot be reached (${problem}).`, remedy) : ok(`${what} takes connections.`)];
}
