import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '@parley/runtime';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { CORE, startMesh } from './support/mesh.ts';
import { cleanUp, sized, slowTest, until } from './support/scratch.ts';
import { calling, thisTurn, toolResults } from './support/tool-script.ts';

const SERVICES = ['agentic-tools', ...CORE];
/** There is a kill in every twenty. */
const CONVERSATIONS = sized(100, 200);
const SEED = Number(process.env.CHAOS_SEED ?? 1);

/** A step that was cut off may start again just as its first run is being stored. A repeat comes an ack wait later. */
const OVERLAP_MS = 1000;

/** `lookup` is safe to repeat and `charge` is not. Each takes a moment, so that kills land in the middle of calls. */
async function startTools() {
  const runs = [];
  const server = createServer(async (request, response) => {
    const given = await json(request).catch(() => undefined);
    if (!given) return;
    runs.push({ tool: request.url.slice(1), who: given.who, key: request.headers['idempotency-key'], at: Date.now() });
    await sleep(30);
    response.end(`${request.url.slice(1)} ${given.who}`);
  });
  const port = await listen(server, '127.0.0.1', 0, 'Run the test again');
  cleanUp(() => server.close().closeAllConnections());
  const tool = (name, repeatable) => ({
    url: `http://127.0.0.1:${port}/${name}`,
    description: name,
    parameters: { type: 'object' },
    repeatable,
  });
  return { runs, http_tools: { lookup: tool('lookup', true), charge: tool('charge', false) } };
}

/** When each message on a subject was stored, with its payload. */
async function storedWithTimes({ js }, subject) {
  const messages = await (await js.consumers.get('AGENT', { filterSubjects: subject })).consume();
  const found = [];
  for await (const message of messages) {
    found.push({ ...message.json().payload, storedAt: message.info.timestampNanos / 1e6 });
    if (message.info.pending === 0) break;
  }
  return found;
}

slowTest(
  `${CONVERSATIONS} conversations with tools each get one right answer while everything is killed`,
  {
    timeout: 400_000,
  },
  async () => {
    const { runs, http_tools } = await startTools();
    const config = {
      agentic_tools: { http_tools, timeout: '5m' },
      agentic_loop: { timeout: '10m' },
      nats: { ack_wait: '3s', connect_timeout: '1m' },
    };
    const mesh = await startMesh({ layout: 'split', services: [...SERVICES, ...SERVICES], config });
    const { client, model } = mesh;
    model.otherwise = async (call) => {
      Object.assign(call, {
        at: Date.now(),
        step: 1 + thisTurn(call).filter(({ role }) => role === 'assistant').length,
      });
      await sleep(30);
      const given = { who: call.said };
      return (
        [calling(['lookup', given], ['charge', given]), calling(['lookup', given])][call.step - 1] ??
        toolResults(call).join(' | ')
      );
    };

    // Conversations start as others end, so that every kill finds some at each stage.
    const users = Array.from({ length: CONVERSATIONS }, () => client.user());
    const finalsOf = (user) =>
      client.stored(`user.response.web.${user.channel_id}`).then((all) => all.filter(({ final }) => final));
    const progress = () => new Set(model.calls.filter(({ step }) => step === 3).map(({ said }) => said)).size;
    const seeded = (arbitrary, numRuns, salt) => fc.sample(fc.noBias(arbitrary), { seed: 3 * SEED + salt, numRuns });
    const victims = (await seeded(fc.shuffledSubarray([...SERVICES, 'nats'], { minLength: 5 }), 2, 0)).flat();
    const [offsets, pauses] = [await seeded(fc.nat(19), 10, 1), await seeded(fc.nat(15), 10, 2)];

    for (const [index, user] of users.entries()) {
      await until(() => index - progress() < 40, 120_000);
      await until(() => user.send(user.user_id, { message_id: 'm' }));
      const round = Math.floor(index / 20);
      if (index % 20 !== offsets[round]) continue;

      const calls = model.calls.length;
      await until(() => model.calls.length >= calls + pauses[round] || progress() > index);
      if (victims[round] === 'nats') await mesh.nats.kill().then(mesh.nats.start);
      else await mesh.restart(victims[round]);
    }
    for (const user of users) await until(async () => (await finalsOf(user)).length, 120_000);
    await client.settled();

    const [responses, results] = [
      await storedWithTimes(client, 'agent.response.>'),
      await storedWithTimes(client, 'tool.result.>'),
    ];
    const toolCalls = await storedWithTimes(client, 'tool.execute.>');
    expect([responses.length, toolCalls.length]).toEqual([3 * CONVERSATIONS, 3 * CONVERSATIONS]);

    for (const user of users) {
      const who = user.user_id;
      const [answer, ...more] = await finalsOf(user);
      expect([answer.type, more]).toEqual(['result', []]);
      const [first, charge, second] = answer.content.split(' | ');
      const charges = runs.filter((run) => run.who === who && run.tool === 'charge').length;
      expect([first, second]).toEqual([`lookup ${who}`, `lookup ${who}`]);
      if (charge === `charge ${who}`) expect(charges).toBe(1);
      else expect([charge, charges <= 1]).toEqual([expect.stringMatching(/outcome is unknown/), true]);

      for (const { step, at } of model.callsFor(who)) {
        const recorded = responses.find(({ request_id }) => request_id === `${answer.in_reply_to}:req:${step}`);
        expect(at).toBeLessThan(recorded.storedAt + OVERLAP_MS);
      }
    }
    for (const { key, at } of runs) {
      const { id } = toolCalls.find(({ idempotency_key }) => idempotency_key === key);
      expect(at).toBeLessThan(results.find(({ call_id }) => call_id === id).storedAt + OVERLAP_MS);
    }
    expect(await client.stored('dead.>')).toEqual([]);
    expect(mesh.processes).toHaveLength(8 + CONVERSATIONS / 25);
  },
);
