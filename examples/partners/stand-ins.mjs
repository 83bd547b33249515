// Stands in for what each company would have: its own systems, with made-up data, and a language model.
// The "model" is a script that speaks OpenAI's protocol. Like a careless model, it passes on all that it reads.
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const SYSTEMS = {
  '/orders/A-1042': {
    origin: 'Stuttgart',
    destination: 'Lyon',
    customer: { id: 'C-7731', name: 'Example Machines SA', email: 'buyer@example.com' },
    items: [
      { sku: 'PUMP-9', weight_kg: 412.6, unit_cost: 1840 },
      { sku: 'VALVE-2', weight_kg: 87.2, unit_cost: 215 },
    ],
  },
  '/rates': { eur_per_kg: 1.24, transit_days: 2, margin_percent: 18 },
};

const call = (name, given) => ({
  tool_calls: [{ id: `call_${name}`, type: 'function', function: { name, arguments: JSON.stringify(given) } }],
});

function manufacturer(asked, [order, quote]) {
  if (!order) return call('find_order', { id: asked.match(/A-\d+/)?.[0] ?? '' });
  if (!quote) return call('globex__request_quote', order);
  return { content: `Globex quotes ${quote.price_eur} EUR to ${order.destination}, in ${quote.transit_days} days.` };
}

function carrier(asked, [rates]) {
  if (!rates) return call('rate_card', {});
  const weight = JSON.parse(asked).items.reduce((sum, { weight_kg }) => sum + weight_kg, 0);
  return { content: JSON.stringify({ price_eur: weight * rates.eur_per_kg, ...rates }) };
}

function nextMessage({ messages, tools }) {
  const turn = messages.slice(messages.findLastIndex(({ role }) => role === 'user'));
  const results = turn.filter(({ role }) => role === 'tool').map(({ content }) => content);
  if (results.at(-1)?.startsWith('Tool error')) return { content: results.at(-1) };
  const agent = tools.some((tool) => tool.function.name === 'rate_card') ? carrier : manufacturer;
  return agent(turn[0].content, results.map(JSON.parse));
}

async function answer(request) {
  if (request.method === 'GET') return SYSTEMS[request.url];
  const message = { role: 'assistant', ...nextMessage(await json(request)) };
  return { choices: [{ index: 0, message, finish_reason: message.tool_calls ? 'tool_calls' : 'stop' }] };
}

createServer(async (request, response) => {
  const body = await answer(request).catch(() => {});
  response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}).listen(8432, '127.0.0.1', () => console.log('Stand-ins are ready at http://127.0.0.1:8432'));
