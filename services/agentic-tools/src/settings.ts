import { JsonObject, ToolName } from '@parley/protocol';
import { checkSchema, DEFAULT_TOOL_TIMEOUT_MS, setting } from '@parley/runtime';
import { z } from 'zod';

const { choice, duration, explicit, fixedName, flag, list, named, section, text, url, variableName } = setting;

/** Passed on as written, so it may be empty or have spaces at its ends. */
const literal = z.preprocess(
  (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
  z.string(),
);

const Secret = section({ secret_env: variableName.optional(), secret_file: text.optional() }).refine(
  (secret) => secret.secret_env ?? secret.secret_file,
  'needs secret_env or secret_file',
);
export type Secret = z.infer<typeof Secret>;

const headerSettings = {
  headers: named(literal)
    .refine((headers) => ![...headers.keys()].some((name) => name.toLowerCase() === 'authorization'), {
      error: 'must not hold a secret. Use token_env, token_file or headers_from for Authorization',
    })
    .optional(),
  headers_from: named(Secret).optional(),
  /** Sent as `Authorization: Bearer`. */
  token_env: variableName.optional(),
  token_file: text.optional(),
};
export type HeaderSettings = z.infer<z.ZodObject<typeof headerSettings>>;

/** A list of names passes each variable on under its own name. */
const EnvFrom = z.preprocess(
  (value) =>
    typeof value === 'string' || Array.isArray(value)
      ? Object.fromEntries([value].flat().map((name) => [name, { secret_env: name }]))
      : value,
  named(Secret),
);

const McpServerSettings = section({
  command: text.optional(),
  args: list(literal).optional(),
  cwd: text.optional(),
  env: named(literal).optional(),
  env_from: EnvFrom.optional(),
  url: url(['http', 'https'], 'https://tools.example.com/mcp').optional(),
  ...headerSettings,
  /** Put before each tool's name. */
  prefix: text.refine((prefix) => /^[\w-]{1,32}$/.test(prefix), 'must be 1 to 32 letters, digits, _ or -').optional(),
  timeout: duration.optional(),
  /** Patterns for the tools that are safe to repeat. Set, it replaces what the server says of them. */
  repeatable: explicit(list(text).optional()),
}).superRefine((server, context) => {
  const refuse = setting.refuser(context);
  if (!server.command === !server.url) return refuse([], 'needs either a command or a url');
  const misplaced = server.url
    ? (['args', 'cwd', 'env', 'env_from'] as const)
    : (['headers', 'headers_from', 'token_env', 'token_file'] as const);
  for (const key of misplaced.filter((key) => server[key] !== undefined)) {
    refuse([key], `is for a server with a ${server.url ? 'command' : 'url'}. Remove it`);
  }
});
export type McpServerSettings = z.infer<typeof McpServerSettings>;

const HttpToolSettings = section({
  url: url(['http', 'https'], 'https://api.example.com/orders/{id}').refine((written) => {
    const { host, search } = new URL(written);
    return !/[{}]/.test(host + search);
  }, 'may have a {placeholder} in its path only'),
  method: choice('post', 'get', 'put', 'patch', 'delete').default('post'),
  description: text,
  parameters: JsonObject.superRefine((schema, context) => {
    const fault = checkSchema(schema);
    if (fault) context.addIssue({ code: 'custom', message: `is not a valid JSON Schema (${fault})` });
  }).default({ properties: {} }),
  ...headerSettings,
  /** Unset, only a GET is. */
  repeatable: flag.optional(),
  timeout: duration.optional(),
});
export type HttpToolSettings = z.infer<typeof HttpToolSettings>;

export const ToolsSettings = section({
  ...setting.consumerSettings,
  stream_name: fixedName('AGENT'),
  mcp_servers: named(McpServerSettings).optional(),
  http_tools: named(HttpToolSettings)
    .superRefine((tools, context) => {
      for (const name of [...tools.keys()].filter((name) => !ToolName.safeParse(name).success)) {
        context.addIssue({ code: 'custom', path: [name], message: 'needs a name of 1 to 64 letters, digits, _ or -' });
      }
    })
    .optional(),
  timeout: duration.default(DEFAULT_TOOL_TIMEOUT_MS),
  /** Patterns for the tools that are served at all. */
  allowed_tools: explicit(list(text).default(['*'])),
  /** Patterns for the tools whose calls wait for a person, whichever agent makes them. */
  approval_required: explicit(list(text).default([])),
});
export type ToolsSettings = z.infer<typeof ToolsSettings>;
