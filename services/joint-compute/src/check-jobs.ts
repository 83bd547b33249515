import { configError, type MeshConfig } from '@parley/runtime';
import type { JointSettings } from './settings.ts';

/** Refuses a job that gives this organisation no part, or does not fit its tool. */
export function checkJobs({ jobs, logistic_regression }: JointSettings, mesh: MeshConfig, org: string): void {
  for (const [name, { parties, coordinator, tool, kind, length }] of jobs) {
    const refuse = (key: string, problem: string) => configError(mesh, `joint_compute.jobs.${name}.${key}`, problem);
    if (![...parties, coordinator].includes(org))
      throw refuse('parties', `must name this organisation, ${org}, unless it coordinates`);
    if (parties.includes(org) !== (tool !== undefined))
      throw refuse('tool', 'is needed if this organisation is a party, and only then');
    const features = logistic_regression.get(tool ?? '')?.features.size;
    if (features && (kind !== 'learning' || length !== features + 1))
      throw refuse('length', `must be ${features + 1}, with the kind learning, for the features of ${tool}`);
  }
}
