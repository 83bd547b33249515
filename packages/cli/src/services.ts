import { a2aBridge } from '@parley/a2a-bridge';
import { agenticDispatch } from '@parley/agentic-dispatch';
import { agenticLoop } from '@parley/agentic-loop';
import { agenticModel } from '@parley/agentic-model';
import { agenticTools } from '@parley/agentic-tools';
import { auditSink } from '@parley/audit-sink';
import { control } from '@parley/control';
import { directoryBridge } from '@parley/directory-bridge';
import { jointCompute } from '@parley/joint-compute';
import { type Config, type Login, loadConfig, type Service, sectionOf, setting, toolClient } from '@parley/runtime';
import { slimBridge } from '@parley/slim-bridge';
import { workflow } from '@parley/workflow';

/** Every service, in the order of starting: each comes after those that it hands work to, and stops before them. */
export const services: Service[] = [
  auditSink,
  agenticTools,
  agenticModel,
  agenticLoop,
  workflow,
  jointCompute,
  agenticDispatch,
  slimBridge,
  a2aBridge,
  directoryBridge,
  control,
];

export const logins: Login[] = [...services, toolClient];

export interface GlobalOptions {
  config?: string;
  dataDir: string;
}

export const sections = Object.fromEntries(
  services.map((service) => [sectionOf(service), setting.defaulted(service.config)]),
);

export function configFrom({ config: file, dataDir }: GlobalOptions): Config {
  return loadConfig({ file, dataDir, sections });
}
