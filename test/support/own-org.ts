import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { identityKey, openKeys, sign } from '@parley/identity';
import { scratchDir } from './scratch.ts';

/** A Parley organisation before its mesh starts: its keys, a folder for its policy, and the settings that name both. */
export async function ownOrg(id) {
  const dir = scratchDir();
  const config = { org: { id, keys_dir: join(dir, 'keys') }, policy: { dir: join(dir, 'policy') } };
  const current = await openKeys(config);
  mkdirSync(config.policy.dir);
  return {
    id,
    config,
    did: current().did,
    get keys() {
      return current().all;
    },
    signContract: (digest) => sign({ digest }, 'parley-contract+jws', identityKey(config)),
    /** Writes files of the policy, each from text or as JSON. */
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        const path = join(config.policy.dir, name.includes('.') ? name : `${name}.json`);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content, null, 1));
      }
    },
  };
}

export const operation = (provider, more = {}) => ({
  provider,
  description: 'An operation',
  request: {},
  response: {},
  ...more,
});

/** Calls a partner's operation as a plain NATS client. `outcome` waits for the tool's result. */
export async function startCall(client, name, given = {}, more = {}) {
  const id = crypto.randomUUID();
  await client.publish(`tool.execute.${name}`, { id, name, arguments: given, classification: 'public', ...more });
  return { id, outcome: () => client.first(`tool.result.${id}`) };
}

export const call = async (...args) => (await startCall(...args)).outcome();
