import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '@parley/runtime';
import { cleanUp } from './scratch.ts';

const valuesOf = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** Plays an OpenTelemetry collector, for OTLP/HTTP with JSON. While `status` is not 200 it keeps nothing. */
export async function startCollector() {
  const collector = { url: '', status: 200, spans: [], requests: [] };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => '');
    const status = request.url === '/v1/traces' ? collector.status : 404;
    if (body && status === 200) {
      collector.requests.push({ headers: request.headers, body });
      for (const { resource, scopeSpans } of JSON.parse(body).resourceSpans) {
        const { 'service.namespace': org, 'service.name': service } = valuesOf(resource.attributes);
        for (const span of scopeSpans.flatMap(({ spans }) => spans))
          collector.spans.push({ ...span, org, service, attributes: valuesOf(span.attributes) });
      }
    }
    response.writeHead(status, { 'content-type': 'application/json' }).end('{}');
  });
  collector.url = `http://127.0.0.1:${await listen(server, '127.0.0.1', 0, 'Run the test again')}`;
  cleanUp(() => server.close().closeAllConnections());
  return collector;
}
