import { type NameLike, type ServiceLike, slim } from './bindings.ts';

export const toName = (text: string) => slim.Name.fromString(text);
export const fromName = (name: NameLike) => name.components().join('/');

export function startService(): ServiceLike {
  const tracing = slim.newTracingConfigWith('error', false, false, []);
  slim.initializeWithConfigs(slim.newRuntimeConfig(), tracing, [slim.newServiceConfig()]);
  return slim.getGlobalService();
}
