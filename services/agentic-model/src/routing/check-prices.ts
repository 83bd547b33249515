import { agentFor, configError, type MeshConfig } from '@parley/runtime';
import type { Chains } from './link-chains.ts';

/** Refuses a `max_cost` that calls without a price would slip past: the agent's own, its delegates', or a summary's. */
export function checkPrices(mesh: MeshConfig, chains: Chains): void {
  for (const [role, agent] of mesh.agents) {
    if (agent.max_cost === undefined) continue;
    const team = new Set([agent]);
    for (const { delegates } of team) for (const name of delegates) team.add(agentFor(mesh, name) ?? agent);

    const used = [...[...team].map(({ model }) => chains.find({ model })), chains.capabilities.get('summarization')];
    const unpriced = used
      .flatMap((chain) => chain?.endpoints ?? [])
      .find((each) => each.input_price_per_1m_tokens === undefined || each.output_price_per_1m_tokens === undefined);
    if (!unpriced) continue;
    const remedy = 'Set its input_price_per_1m_tokens and output_price_per_1m_tokens, to 0 if it is free';
    throw configError(mesh, `agents.${role}.max_cost`, `needs the prices of the model ${unpriced.name}. ${remedy}`);
  }
}
