import { once } from 'node:events';
import { configError, openLog, settingsOf } from '@parley/runtime';
import { hostNode, slimBridge } from '@parley/slim-bridge';
import type { Command } from 'commander';
import { configFrom, type GlobalOptions } from '../services.ts';
import { STOP_SIGNALS } from '../stop-signals.ts';

export function addSlimNodeCommand(parley: Command): void {
  parley
    .command('slim-node')
    .description('run the SLIM node of slim_bridge.host_node alone; it needs no NATS and no keys')
    .action((_, command) => runNode(command.optsWithGlobals()));
}

async function runNode(options: GlobalOptions): Promise<void> {
  const config = configFrom(options);
  const settings = settingsOf(slimBridge, config);
  if (!settings.host_node) {
    throw configError(
      config,
      'slim_bridge.host_node',
      'is needed. Set it, and slim_endpoint to where the node listens',
    );
  }
  const stopped = Promise.race(STOP_SIGNALS.map((signal) => once(process, signal)));
  const node = await hostNode(settings, config, openLog(config.log.level));
  console.log(`The SLIM node at ${settings.slim_endpoint} ${node.problem ?? 'is ready'}.`);
  await stopped;
  await node.stop();
}
