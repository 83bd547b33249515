import manifest from '../../package.json' with { type: 'json' };
import { logins } from '../../packages/cli/src/services.ts';
import { subjects } from '../../packages/protocol/src/index.ts';
import { schemaOf } from './json-schema.ts';

const DESCRIPTION =
  'The stored subjects on NATS. A payload is read bare or in an envelope, and written in one: ' +
  '{ id, type: { domain: "agentic", category, version: "v1" }, payload, meta }. Each message is named for its category.';

export function asyncApi() {
  const channels = Object.entries(subjects).map(([name, { prefix, stream, schema, categories }]) => {
    const channel = {
      address: `${prefix}.{ids}`,
      description: `Stored in ${stream}.`,
      parameters: {
        ids: { description: "The payload's ids, with each byte but letters, digits, _ and - written =XX." },
      },
      messages: {
        [name]: {
          name: categories[0],
          payload: { schemaFormat: 'application/schema+json;version=draft-07', schema: schemaOf(schema) },
        },
      },
    };
    return [name, channel];
  });
  const operations = logins.flatMap(({ name: login, uses }) =>
    Object.entries(subjects).flatMap(([name, { prefix }]) =>
      uses.some(({ publishes = [] }) => publishes.some(({ filter }) => filter.startsWith(`${prefix}.`)))
        ? [[`${login}_${name}`, { action: 'send', channel: { $ref: `#/channels/${name}` } }]]
        : [],
    ),
  );
  return {
    asyncapi: '3.0.0',
    info: { title: 'Parley on NATS', version: manifest.version, description: DESCRIPTION },
    defaultContentType: 'application/json',
    channels: Object.fromEntries(channels),
    operations: Object.fromEntries(operations),
  };
}
