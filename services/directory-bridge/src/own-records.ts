import { isDeepStrictEqual } from 'node:util';
import { didOfSeed, type OrgKeys } from '@parley/identity';
import { encodeId, isObject, Timestamp, tryParse } from '@parley/protocol';
import type { MeshConfig, Mirror } from '@parley/runtime';
import type { Json } from './directory-api.ts';
import type { DirectorySettings } from './settings.ts';

/** It follows from the organisation's secret and the agent's key in the bucket, so nothing has to be stored. */
export const didOfAgent = (keys: OrgKeys, entityId: string) => didOfSeed(keys.seedFor(`agent ${entityId}`));

/**
 * Returns a function that makes the bucket hold a record for each agent that is marked for publication, and none for
 * one that no longer is. It resolves with the keys that it has changed.
 */
export function ownRecords(mesh: MeshConfig, { schema_version, agent_url }: DirectorySettings, keys: OrgKeys) {
  const prefix = `${encodeId(mesh.org.id)}.parley.agentic.mesh.agent.`;
  const wanted = new Map<string, Json>();
  for (const [name, { publish, version, description, skills, domains, capabilities }] of mesh.agents) {
    const key = prefix + encodeId(name);
    const annotations = {
      'parley.org_did': keys.did,
      'parley.agent_did': didOfAgent(keys, key),
      'parley.capabilities': capabilities.join(', ') || undefined,
    };
    const locators = agent_url && [{ type: 'url', urls: [agent_url] }];
    const record = { name: `${mesh.org.id}/${name}`, version, schema_version, description, authors: [mesh.org.id] };
    if (publish) wanted.set(key, JSON.parse(JSON.stringify({ ...record, skills, domains, locators, annotations })));
  }

  return async (records: Mirror): Promise<string[]> => {
    const changed: string[] = [];
    const present = [...records.entries.keys()].filter((key) => key.startsWith(prefix));
    for (const key of new Set([...wanted.keys(), ...present])) {
      const record = wanted.get(key);
      const value = records.entries.get(key)?.value;
      const isSettled = record ? value && isSameRecord(tryParse(value.toString()), record) : !value;
      if (isSettled) continue;
      await records.put(key, record && { ...record, created_at: new Date().toISOString() });
      changed.push(key);
    }
    return changed;
  };
}

/** The time is part of the CID, so it changes only with the rest. */
function isSameRecord(held: unknown, wanted: Json): boolean {
  if (!isObject(held)) return false;
  return isDeepStrictEqual(held, { ...wanted, created_at: Timestamp.safeParse(held.created_at).data ?? '' });
}
