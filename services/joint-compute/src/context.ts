import type { Partner } from '@parley/gateway';
import type { OrgKeys } from '@parley/identity';
import { after, buckets, deriveId, type Principal } from '@parley/protocol';
import type { Bus, Logger, ToolCatalog } from '@parley/runtime';
import { z } from 'zod';
import type { Ledger } from './ledger.ts';
import type { Once } from './secure-sum/messages.ts';
import type { JointSettings } from './settings.ts';

/** The tool that takes a step for a coordinator, and the contract's operation that it serves. */
export const OPERATION = 'joint_compute';

/** Who asks local tools for this organisation's part. */
export const SELF: Principal = { class: 'workload', id: 'joint-compute', chain: [] };

export interface Context {
  bus: Bus;
  log: Logger;
  org: string;
  config: JointSettings;
  ledger: Ledger;
  once: Once;
  tools: ToolCatalog;
  keys(): OrgKeys;
  partners(): Promise<Partner[]>;
}

export function onceOn(bus: Bus): Once {
  const steps = bus.store(buckets.jointSteps, z.object({ value: z.unknown() }));
  return async <T>(name: string, make: () => Promise<T>) => {
    const key = deriveId(name);
    const known = await steps.get(key);
    if (known) return known.value as T;
    const { state } = await steps.create(key, { value: await make() });
    return state.value as T;
  };
}

/** When something first happened, which is the same after a crash. */
export const firstTime = ({ once }: Context, what: string) => once(what, async () => new Date().toISOString());

export const stepDeadline = ({ config }: Context) => after(new Date().toISOString(), config.step_timeout);

export const isOffered = async ({ tools }: Context, name: string) => (await tools()).some((tool) => tool.name === name);
