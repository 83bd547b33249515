import { asText, isObject, JsonObject, Text, Timestamp } from '@parley/protocol';
import { z } from 'zod';
import type { Json } from '../directory-api.ts';

const MAX_TEXT = 2000;

const name = z.string().min(1, 'must not be empty');
const listOf = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

export const SemStreamsRecord = z.object({
  name,
  version: name,
  schema_version: name,
  created_at: Timestamp,
  authors: listOf(z.string()),
  description: Text,
  skills: listOf(z.object({ id: z.union([name, z.int()]), name })),
  domains: listOf(z.object({ name })),
  extensions: JsonObject.nullish(),
});

const OWN_FIELDS = ['description', 'confidence', 'permissions', 'tags', 'input_schema', 'output_schema', 'priority'];

/** Whether it has something that only SemStreams writes. */
export function isFromSemStreams(record: Json): boolean {
  const { schema_version, extensions, skills, domains, authors, modules, locators, annotations } = record;
  if (schema_version !== '1.0.0' || modules || locators || annotations) return false;
  const classes = [skills, domains].flat().filter(isObject);
  const isOwn = (each: Json) =>
    (typeof each.id === 'string' && /\D/.test(each.id)) ||
    asText(each.name).startsWith('semstreams/') ||
    OWN_FIELDS.some((key) => key in each);
  return extensions !== undefined || authors === null || skills === null || classes.some(isOwn);
}

const isStandard = (path: unknown) => /^(?!semstreams\/)[a-z0-9_]+(\/[a-z0-9_]+)+$/.test(asText(path));

/** OASF has no room for skills, domains or fields of one's own, so their names are kept as annotations. */
export function toOasf(record: z.infer<typeof SemStreamsRecord>, author: string, fallbackSkill: string): Json {
  const { name, version, created_at, authors, description, skills, domains, extensions } = record;
  const pathOf = (each: { id?: unknown; name: string }) => [each.name, each.id].find(isStandard);
  const standard = (all: { name: string }[]) =>
    [...new Set(all.flatMap((each) => pathOf(each) ?? []))].map((path) => ({ name: path }));
  const custom = (all: { name: string }[]) => all.flatMap((each) => (pathOf(each) ? [] : each.name)).join(', ');
  const notes = { ...extensions, skills: custom(skills), domains: custom(domains) };
  const annotations = Object.entries(notes).flatMap(([key, value]) => {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return text ? [[`semstreams.${key}`, text.slice(0, MAX_TEXT).toWellFormed()]] : [];
  });
  return {
    name,
    version,
    schema_version: '1.0.0',
    created_at,
    description: description || name,
    authors: authors.length ? authors : [author],
    skills: standard(skills).length ? standard(skills) : [{ name: fallbackSkill }],
    domains: standard(domains),
    annotations: Object.fromEntries(annotations),
  };
}
