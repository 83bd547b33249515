import type { NodeSetup } from '../process-messages.ts';
import { type NameLike, type ServiceLike, slim } from './bindings.ts';
import { inTime } from './in-time.ts';
import { report } from './report.ts';

export const toName = (text: string) => slim.Name.fromString(text);
export const fromName = (name: NameLike) => name.components().join('/');

export function startService(): ServiceLike {
  const tracing = slim.newTracingConfigWith('error', false, false, []);
  slim.initializeWithConfigs(slim.newRuntimeConfig(), tracing, [slim.newServiceConfig()]);
  return slim.getGlobalService();
}

export async function serveNode({ address }: NodeSetup): Promise<void> {
  await inTime(startService().runServerAsync(slim.newInsecureServerConfig(address)));
  report({ type: 'status' });
}
