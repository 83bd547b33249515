import { once } from 'node:events';
import type { Command } from 'commander';
import { partnersDemo } from '../demo/partners.ts';
import { Stage } from '../demo/stage.ts';

export function addDemoCommand(parley: Command): void {
  parley
    .command('demo')
    .description('run two meshes that exchange a shipping quote under a contract, and check the outcome')
    .option('--model <provider:name>', 'a real model for both, instead of the script: ollama:NAME or openai:NAME')
    .action(({ model }) => demo(model));
}

async function demo(model: string | undefined): Promise<void> {
  const stage = new Stage();
  const stopped = ['SIGINT', 'SIGTERM', 'SIGHUP'].map(async (signal) => {
    await once(process, signal);
    throw new Error('The demo was stopped.');
  });
  try {
    await Promise.race([partnersDemo(stage, model), ...stopped]);
  } finally {
    await stage.clear();
  }
}
