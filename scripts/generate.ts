// Writes docs/reference from the zod schemas. With --check it writes nothing, and fails if a file is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { asyncApi } from './generate/async-api.ts';
import { fileSchemas } from './generate/file-schemas.ts';
import { openApi } from './generate/open-api.ts';
import { settingsPage } from './generate/settings-page.ts';

const DIR = 'docs/reference';
const json = (value: object) => `${JSON.stringify(value, null, 1)}\n`;

const files = {
  'openapi.json': json(openApi()),
  'asyncapi.json': json(asyncApi()),
  'settings.md': settingsPage(fileSchemas.parley),
  ...Object.fromEntries(Object.entries(fileSchemas).map(([name, schema]) => [`${name}.schema.json`, json(schema)])),
};

for (const [name, text] of Object.entries(files)) {
  const path = `${DIR}/${name}`;
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run npm run generate.`);
    process.exitCode = 1;
  } else {
    mkdirSync(DIR, { recursive: true });
    writeFileSync(path, text);
  }
}
