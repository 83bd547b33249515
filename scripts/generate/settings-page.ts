import type { Schema } from './json-schema.ts';

/** The page that explains each section. Any other is in configuration.md. */
const PAGES: Record<string, string> = {
  agents: 'agents',
  agentic_loop: 'agents',
  model_registry: 'models',
  agentic_model: 'models',
  agentic_tools: 'tools',
  slim_bridge: 'slim',
  a2a_bridge: 'a2a',
  directory_bridge: 'directory',
  workflow: 'workflows',
  joint_compute: 'joint-compute',
  identity: 'identity',
  control: 'identity',
  audit_sink: 'audit',
  tracing: 'monitoring',
};

const KINDS: Record<string, string> = { string: 'text', integer: 'whole number', boolean: '`true` or `false`' };
const code = (value: unknown) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
const inner = (schema: unknown) => (typeof schema === 'object' && schema ? (schema as Schema) : undefined);

function kindOf(schema: Schema): string {
  const [first] = schema.anyOf ?? [];
  if (schema.title) return schema.title;
  if (schema.enum || 'const' in schema) return (schema.enum ?? [schema.const]).map(code).join(', ');
  if (first?.type === 'array') return `list of ${kindOf(inner(first.items) ?? {})}`;
  if (schema.anyOf) return [...new Set(schema.anyOf.map(kindOf))].join(' or ');
  return KINDS[String(schema.type)] ?? String(schema.type ?? 'any');
}

function rowsOf(key: string, schema: Schema, isRequired = false): string[] {
  const item = inner(schema.anyOf?.[0]?.items);
  const named = inner(schema.additionalProperties);
  if (item?.properties) return rowsOf(`${key}[]`, item);
  if (named && Object.keys(named).length) return rowsOf(`${key}.NAME`, named);
  if (schema.properties)
    return Object.entries(schema.properties).flatMap(([name, each]) =>
      rowsOf(`${key}.${name}`, inner(each) ?? {}, schema.required?.includes(name)),
    );
  const hasDefault = schema.default !== undefined && !['[]', '{}', '""'].includes(JSON.stringify(schema.default));
  const fallback = hasDefault ? code(schema.default) : '';
  return [`| \`${key}\` | ${kindOf(schema)} | ${isRequired ? 'required' : fallback} |`];
}

export function settingsPage({ properties = {} }: Schema): string {
  const sections = Object.entries(properties).flatMap(([name, schema]) => [
    `## [\`${name}\`](../${PAGES[name] ?? 'configuration'}.md)\n`,
    '| Setting | Takes | Default |\n|---|---|---|',
    ...rowsOf(name, inner(schema) ?? {}),
    '',
  ]);
  const intro =
    'Every setting, as `npm run generate` reads it from the schemas. Each heading links to the page that explains it.';
  return [`# Settings\n\n${intro}\n`, ...sections].join('\n');
}
