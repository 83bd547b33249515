import { hash } from 'node:crypto';
import { ParleyError } from '@parley/protocol';
import { contribute } from '../../services/joint-compute/src/contribute.ts';
import { Request } from '../../services/joint-compute/src/secure-sum/messages.ts';
import { answerStep } from '../../services/joint-compute/src/secure-sum/party.ts';

const onWire = (value) => JSON.parse(JSON.stringify(value));

function memory() {
  const stored = new Map();
  return async (key, make) => {
    if (!stored.has(key)) stored.set(key, onWire(await make()));
    return stored.get(key);
  };
}

/**
 * The real parties' code around a table, with no bus between them. Each of `tools` is one party's. A signature is the
 * signer's place beside the text. `meddle` may change or replace what a party says.
 */
export function tableOf(given, tools, { budget = undefined, meddle = (said, _place, _request) => said } = {}) {
  const job = { name: 'job', kind: 'sum', range: 1e6, rounds: 1, threshold: tools.length, ...given };
  const terms = { ...job, digest: 'terms', parties: tools.length, length: job.length + (job.kind === 'sum' ? 0 : 1) };
  const readSigned = async (place, text) =>
    text.startsWith(`${place} `) ? JSON.parse(text.slice(text.indexOf(' '))) : undefined;
  const [heard, charges] = [[], []];
  const seats = tools.map((call, place) => ({
    ...{ terms, place, readSigned, once: memory() },
    sign: async (payload) => `${place} ${JSON.stringify(payload)}`,
    seedFor: (purpose) => hash('sha256', `${place} ${purpose}`, 'buffer'),
    contribute: (_, model) =>
      contribute({ job, terms, budget, call, charge: async (rho) => charges.push([place, rho]) }, model),
  }));

  async function ask(place, request) {
    const said = await answerStep(seats[place], Request.parse(onWire(request))).catch((error) => {
      if (error instanceof ParleyError) return { refused: error.code };
      throw error;
    });
    heard.push({ place, request, said });
    return meddle(onWire(said), place, request);
  }
  return { job, terms, readSigned, ask, heard, charges, once: memory(), names: tools.map((_, place) => `p${place}`) };
}
