import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Command as Definition } from '@parley/client';
import { plainWords, reasonOf } from '@parley/protocol';
import { configError, configPath, type MeshConfig } from '@parley/runtime';
import { z } from 'zod';
import { PERMISSIONS } from '../settings.ts';
import { builtInCommands } from './built-in.ts';
import type { Commands } from './command.ts';
import { customCommand } from './run-custom.ts';
import { workflowCommand } from './workflow-command.ts';

const Pattern = z
  .union([z.instanceof(RegExp), z.string()], { error: 'must be a regular expression' })
  .transform((pattern, context) => {
    try {
      // With g or y, a match would start where the one before it ended.
      return new RegExp(pattern, typeof pattern === 'string' ? '' : pattern.flags.replace(/[gy]/g, ''));
    } catch {
      context.addIssue({ code: 'custom', message: 'must be a regular expression' });
      return z.NEVER;
    }
  });

// Strict, because a misspelt `permission` would open the command to everyone.
const CustomCommand = z.strictObject(
  {
    name: z.string().regex(/^[a-z][a-z0-9_-]{0,39}$/, 'must be up to 40 small letters, digits, _ or -, without the /'),
    help: z.string(),
    usage: z.string().optional(),
    pattern: Pattern.optional(),
    permission: z.enum(PERMISSIONS).optional(),
    requireLoop: z.boolean().optional(),
    run: z.custom<Definition['run']>((run) => typeof run === 'function', 'must be a function'),
  },
  { error: (issue) => (issue.code === 'unrecognized_keys' ? `has the unknown field ${issue.keys[0]}` : undefined) },
);
export type CustomCommand = z.infer<typeof CustomCommand>;

/** The built-in commands, with those of the modules that the configuration names. */
export async function loadCommands(mesh: MeshConfig, paths: string[]): Promise<Commands> {
  const commands = new Map(builtInCommands);
  for (const path of paths) {
    const refuse = (problem: string) => configError(mesh, 'agentic_dispatch.commands', `names ${path}, ${problem}`);
    const file = configPath(mesh, path);
    if (!existsSync(file)) throw refuse('which is not there. Give its path from the configuration file');
    const module = await import(pathToFileURL(file).href).catch((error) => {
      throw refuse(`which cannot be loaded (${reasonOf(error).split('\n')[0]}). Fix the module`);
    });

    for (const exported of [module.default].flat()) {
      const { data, error } = CustomCommand.safeParse(exported, { error: plainWords });
      if (!data) {
        const faults = error.issues.map(({ path, message }) => `${path.join('.') || 'it'} ${message}`);
        throw refuse(`whose default export is not a command or a list of them: ${faults.join('; ')}`);
      }
      // A module's command keeps its name when a built-in one comes to share it.
      const isTaken = commands.has(data.name) && commands.get(data.name) !== workflowCommand;
      if (isTaken) throw refuse(`but there is already a command /${data.name}. Rename it`);
      commands.set(data.name, customCommand(data));
    }
  }
  return commands;
}
