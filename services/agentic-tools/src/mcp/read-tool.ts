import { hash } from 'node:crypto';
import { asText, isObject, JsonObject, matchesAny, optional, Text } from '@parley/protocol';
import { checkSchema } from '@parley/runtime';
import { z } from 'zod';
import type { McpServerSettings } from '../settings.ts';

const MAX_NAME = 64;

const Listed = z.object({
  name: z.string().min(1),
  title: Text,
  description: Text,
  inputSchema: JsonObject,
  annotations: optional(JsonObject),
  execution: optional(JsonObject),
});

interface McpTool {
  /** What its server calls it. */
  ownName: string;
  name: string;
  description: string;
  parameters: Record<string, unknown>;
  repeatable: boolean;
}

/** One entry of a server's list as a tool for models, or why it cannot be one. */
export function readTool(entry: unknown, settings: McpServerSettings): McpTool | { tool: string; reason: string } {
  const listed = Listed.safeParse(entry).data;
  const skip = (reason: string) => ({ tool: asText(isObject(entry) && entry.name).slice(0, 200), reason });
  if (!listed) return skip('it lacks a name or an input schema');
  if (listed.execution?.taskSupport === 'required') return skip('it runs only as an MCP task');
  const parameters = { type: 'object', ...listed.inputSchema };
  const fault = parameters.type === 'object' ? checkSchema(parameters) : 'its type is not object';
  if (fault) return skip(`its schema is not valid (${fault})`);

  const name = providerName((settings.prefix ?? '') + listed.name);
  const { readOnlyHint, idempotentHint } = listed.annotations ?? {};
  const repeatable = settings.repeatable
    ? matchesAny(name, settings.repeatable)
    : readOnlyHint === true || idempotentHint === true;
  return { ownName: listed.name, name, description: listed.description || listed.title, parameters, repeatable };
}

/** MCP allows dots and longer names than model providers do. */
function providerName(written: string): string {
  const name = written.replace(/[^\w-]/g, '_');
  return name.length <= MAX_NAME ? name : `${name.slice(0, MAX_NAME - 9)}_${hash('sha256', written).slice(0, 8)}`;
}
