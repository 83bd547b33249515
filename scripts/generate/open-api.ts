import { z } from 'zod';
import manifest from '../../package.json' with { type: 'json' };
import { dispatchRoutes } from '../../services/agentic-dispatch/src/http/routes.ts';
import { openAiRoutes } from '../../services/agentic-dispatch/src/openai/routes.ts';
import { controlRoutes } from '../../services/control/src/routes.ts';
import { schemaOf } from './json-schema.ts';
import { type Operation, operations } from './operations.ts';

const TABLES = { '/agentic-dispatch': dispatchRoutes, '/v1': openAiRoutes, '/control': controlRoutes };
const DESCRIPTION = "The routes under /a2a are the A2A protocol's, which the agent card describes.";

const Failure = z.object({ type: z.literal('error'), code: z.string(), content: z.string() });
const asJson = (schema: object) => ({ 'application/json': { schema } });

function describe(
  path: string,
  classes: readonly string[],
  { summary, query, body, form, answer, streams }: Operation,
) {
  const { properties = {}, required = [] } = query ? schemaOf(query) : {};
  const failure = path.startsWith('/v1') || form ? {} : { $ref: '#/components/schemas/Failure' };
  return {
    summary,
    description: `For callers of the class ${classes.join(' or ')}.`,
    ...(form && { security: [] }),
    parameters: [
      ...[...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(properties).map(([name, schema]) => ({
        name,
        in: 'query',
        required: required.includes(name),
        schema,
      })),
    ],
    ...(body && { requestBody: { required: true, content: asJson(schemaOf(body)) } }),
    ...(form && {
      requestBody: { required: true, content: { 'application/x-www-form-urlencoded': { schema: schemaOf(form) } } },
    }),
    responses: {
      '2XX': {
        description: 'Done, or accepted',
        content: { ...asJson(answer ? schemaOf(answer) : {}), ...(streams && { 'text/event-stream': {} }) },
      },
      default: { description: 'Refused or failed', content: asJson(failure) },
    },
  };
}

export function openApi() {
  const paths: Record<string, object> = {};
  for (const [prefix, routes] of Object.entries(TABLES)) {
    for (const [name, { classes }] of Object.entries(routes)) {
      const [method = '', path = ''] = name.replace(' ', ` ${prefix}`).split(' ');
      const operation = operations[`${method} ${path}`];
      if (!operation)
        throw new Error(`${method} ${path} is missing from scripts/generate/operations.ts. Describe it there.`);
      const template = path.replace(/:(\w+)/g, '{$1}');
      paths[template] = { ...paths[template], [method.toLowerCase()]: describe(path, classes, operation) };
    }
  }
  return {
    openapi: '3.1.0',
    info: { title: "Parley's HTTP API", version: manifest.version, description: DESCRIPTION },
    security: [{ token: [] }, { certificate: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' }, certificate: { type: 'mutualTLS' } },
      schemas: { Failure: schemaOf(Failure) },
    },
  };
}
