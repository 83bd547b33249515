import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { z } from 'zod';
import { type MeshConfig, meshSections } from './mesh-config.ts';
import { parseYaml } from './parse-yaml.ts';
import { readText } from './read-text.ts';
import { section } from './settings.ts';

export const DEFAULT_CONFIG_FILE = 'parley.yaml';
export const DEFAULT_DATA_DIR = '.parley';

export type Config = MeshConfig & Record<string, unknown>;

interface Sources {
  file?: string;
  dataDir?: string;
  /** The sections of the services. */
  sections: Record<string, z.ZodType>;
}

/** Reads and checks the whole configuration. Every mistake is reported with its file, line, key and fix. */
export function loadConfig({ file: named, dataDir = DEFAULT_DATA_DIR, sections }: Sources): Config {
  const file = named ?? (existsSync(DEFAULT_CONFIG_FILE) ? DEFAULT_CONFIG_FILE : undefined);
  const example = 'sections like "http:". Run parley init for an example';
  const yaml = parseYaml(file ?? DEFAULT_CONFIG_FILE, file ? readText(file) : '', example);
  return { ...(yaml.read(section({ ...meshSections, ...sections })) as Config), file, dataDir: resolve(dataDir) };
}
