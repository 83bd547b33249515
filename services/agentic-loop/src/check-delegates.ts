import { agentFor, configError, type MeshConfig } from '@parley/runtime';

export function checkDelegates(mesh: MeshConfig): void {
  for (const [role, { delegates }] of mesh.agents) {
    const unknown = delegates.find((name) => !agentFor(mesh, name));
    if (unknown) throw configError(mesh, `agents.${role}.delegates`, `names ${unknown}. Add that under agents`);
  }
}
