import { unique } from './scratch.ts';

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
