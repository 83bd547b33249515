import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ParleyError } from '@parley/protocol';
import { configPath, type MeshConfig, parseYaml, readText, setting } from '@parley/runtime';
import { LRUCache } from 'lru-cache';
import type { WorkflowSettings } from '../settings.ts';
import { type Workflow, WorkflowFile } from './workflow-file.ts';

const ENDING = /\.(ya?ml|json)$/i;
const nameOf = (path: string) => basename(path).replace(ENDING, '').toLowerCase();

const parsed = new LRUCache<string, { text: string; workflow: Workflow }>({ max: 200 });

export function readWorkflow(path: string): Workflow {
  const name = nameOf(path);
  const text = readText(path);
  const known = parsed.get(path);
  if (known?.text === text) return known.workflow;
  if (!/^[\w-]{1,64}$/.test(name))
    throw new ParleyError('invalid_config', `${path}: name the file with 1 to 64 letters, digits, _ or -.`);
  const { read, placeOf } = parseYaml(basename(path), text, 'a workflow, with keys like "steps:"');
  const workflow = { ...read(WorkflowFile), name, placeOf };
  parsed.set(path, { text, workflow });
  return workflow;
}

/** The folder of workflows. It is read each time, so an edit counts from the next run. */
export function libraryOf(mesh: Pick<MeshConfig, 'file'>, settings: WorkflowSettings) {
  const dir = configPath(mesh, settings.dir ?? 'workflows');
  const files = () =>
    existsSync(dir) && statSync(dir).isDirectory()
      ? readdirSync(dir).filter((file) => ENDING.test(file) && !file.startsWith('.'))
      : [];
  const names = () => [...new Set(files().map(nameOf))].sort();

  function read(name: string): Workflow {
    const [file, other] = files().filter((each) => nameOf(each) === name.toLowerCase());
    if (other) throw new ParleyError('invalid_config', `${file} and ${other} have one name. Remove one of them.`);
    if (file) return readWorkflow(join(dir, file));
    throw new ParleyError('not_found', `There is no such workflow. ${setting.suggest(name, names())}`);
  }
  return { dir, names, read };
}
export type Library = ReturnType<typeof libraryOf>;
