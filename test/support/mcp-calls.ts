import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unique, until } from './scratch.ts';

/** The settings that run the test server over stdio. */
export const STDIO_SERVER = { command: process.execPath, args: [join(import.meta.dirname, 'mcp-stdio.ts')] };

/** Publishes a call as a loop would. `fields` are added to it. */
export async function sendCall(client, name, given = {}, fields = {}) {
  const call = { id: unique('call'), name, arguments: given, ...fields };
  await client.publish(`tool.execute.${name}`, call);
  return { id: call.id, result: () => client.first(`tool.result.${call.execution_id ?? call.id}`) };
}

export const callTool = async (...call) => (await sendCall(...call)).result();

/** The announcements that are in force, by name. */
export async function catalog(client) {
  const announced = await client.stored('tool.announce.>');
  return Object.fromEntries(announced.filter(({ available }) => available !== false).map((tool) => [tool.name, tool]));
}

/** Follows one call of `hold` or `hold_again` to a test server that works in `dir`. The call's arguments are `given`. */
export function held(dir) {
  const tag = unique('tag');
  const file = join(dir, `${tag}.runs`);
  const runs = () =>
    existsSync(file)
      ? readFileSync(file, 'utf8')
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line))
      : [];
  return {
    given: { tag },
    runs,
    started: (times = 1) => until(() => runs()[times - 1]),
    aborted: () => until(() => existsSync(join(dir, `${tag}-aborted.runs`))),
    release: () => writeFileSync(join(dir, tag), ''),
  };
}
