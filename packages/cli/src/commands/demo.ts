import { once } from 'node:events';
import { ParleyError } from '@parley/protocol';
import { Argument, type Command } from 'commander';
import { learningDemo } from '../demo/learning.ts';
import { partnersDemo } from '../demo/partners.ts';
import { Stage } from '../demo/stage.ts';
import { workflowDemo } from '../demo/workflow.ts';
import { STOP_SIGNALS } from '../stop-signals.ts';

export function addDemoCommand(parley: Command): void {
  parley
    .command('demo')
    .description('run real meshes that work together under contract, and check the outcome')
    .addArgument(
      new Argument('[scenario]', 'a shipping quote, a restocking, or one model from three plants')
        .choices(['partners', 'workflow', 'learning'])
        .default('partners'),
    )
    .option('--model <provider:name>', 'for partners: a real model instead of the script, ollama:NAME or openai:NAME')
    .option('--kill', 'for workflow: kill each mesh in the middle of the run')
    .action((scenario, { model, kill = false }) => {
      if ((model && scenario !== 'partners') || (kill && scenario !== 'workflow'))
        throw new ParleyError(
          'invalid_config',
          '--model is for parley demo partners, and --kill for parley demo workflow.',
        );
      if (scenario === 'partners') return demo((stage) => partnersDemo(stage, model));
      if (scenario === 'workflow') return demo((stage) => workflowDemo(stage, kill));
      return demo(learningDemo);
    });
}

async function demo(play: (stage: Stage) => Promise<void>): Promise<void> {
  const stage = new Stage();
  const stopped = STOP_SIGNALS.map(async (signal) => {
    await once(process, signal);
    throw new Error('The demo was stopped.');
  });
  try {
    await Promise.race([play(stage), ...stopped]);
  } finally {
    await stage.clear();
  }
}
