import { asText, covers, isObject } from '@parley/protocol';
import { z } from 'zod';
import { classification, count, duration, explicit, flag, list, numeric, section, text } from './settings.ts';

const oasfName = text
  .refine(
    (name) => /^[a-z0-9_]+(\/[a-z0-9_]+)+$/.test(name.toLowerCase()),
    'must be a whole OASF name below a category, with its slashes. Your own words go under capabilities',
  )
  .transform((name) => name.toLowerCase());

/** Written as a name, a number, or both. */
const OasfClass = z.preprocess(
  (value) => {
    if (isObject(value)) return value;
    return /^\s*\d+\s*$/.test(asText(value)) ? { id: value } : { name: value };
  },
  section({ id: numeric(z.int().min(100)).optional(), name: oasfName.optional() }).refine(
    ({ id, name }) => id ?? name,
    'needs a name or an id',
  ),
);

export const Agent = section({
  description: text.optional(),
  /** What it can do, in OASF's terms and in the organisation's own. A task's `target_capabilities` goes by both. */
  skills: list(OasfClass).default([]),
  capabilities: list(text).default([]),
  domains: list(OasfClass).default([]),
  /** Lists it in the directory and on the public agent card. */
  publish: flag.default(false),
  version: z
    .string({ error: 'must be in quotes, because YAML reads 1.10 as the number 1.1' })
    .pipe(text as z.ZodType<string, string>)
    .default('1.0.0'),
  prompt: text.optional(),
  /** Of its prompt, and so the least that its loops carry. */
  classification: explicit(classification.optional()),
  model: text.optional(),
  /** Patterns for the tools that it may use. Unset, it is offered only those that its task defines. */
  tools: list(text).optional(),
  /** Patterns for the tools whose calls wait for a person. */
  approval_required: explicit(list(text).default([])),
  /** The agents that it may hand a sub-task to. */
  delegates: list(text).default([]),
  /** These two default to those of `agentic_loop`. */
  max_iterations: count.optional(),
  timeout: duration.optional(),
  /** Tokens in and out, and cost, of one loop with its sub-tasks. */
  max_tokens: count.optional(),
  max_cost: numeric(z.number().positive()).optional(),
}).refine(({ publish, description, skills }) => !publish || (description && skills.length), {
  path: ['publish'],
  error: 'needs a description and at least one of skills. Add them',
});
export type Agent = z.infer<typeof Agent>;

interface HasAgents {
  agents: Map<string, Agent>;
}

/** The roles that SemStreams producers send. Each runs as `general` unless an agent has its name. */
const STOCK_ROLES = ['architect', 'editor', 'qualifier', 'developer', 'reviewer'];

export function agentFor({ agents }: HasAgents, role: string): Agent | undefined {
  return agents.get(role) ?? (STOCK_ROLES.includes(role) ? agents.get('general') : undefined);
}

/** The first of `roles` whose agent has every one of the capabilities. */
export function agentWith(mesh: HasAgents, roles: string[], wanted: string[]): string | undefined {
  return roles.find((role) => {
    const { skills = [], capabilities = [] } = agentFor(mesh, role) ?? {};
    return wanted.every((each) => covers([...skills, ...capabilities.map((name) => ({ name }))], each));
  });
}
