import { ConsentDesk } from '@parley/gateway';
import type { Principal } from '@parley/protocol';
import type { Command } from 'commander';
import { withBus } from './open-bus.ts';
import { operator } from './operator.ts';
import { printable } from './print.ts';
import { configFrom } from './services.ts';

/** Runs `act` on the running mesh, and prints its words, or with `--json` its data. */
export async function atDesk(
  command: Command,
  act: (desk: ConsentDesk, actor: Principal) => Promise<[words: string, data?: unknown]>,
) {
  const config = configFrom(command.optsWithGlobals());
  const [words, data] = await withBus(config, (bus) => act(new ConsentDesk(bus, config), operator(config)));
  console.log(command.opts().json ? JSON.stringify(data ?? null) : printable(words));
}
