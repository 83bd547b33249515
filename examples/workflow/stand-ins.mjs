// Stands in for each company's own systems, with made-up data, and for a language model. It prints each call.
// With --stall, the "model" leaves one request unanswered, which holds the run still in the middle of a step.
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

let stalls = process.argv.includes('--stall');

const SYSTEMS = {
  sales: () => ({ monthly: 397, margin_percent: 31 }),
  budget: () => ({ left_eur: 20_000 }),
  market_trend: () => ({ growth: 1.2 }),
  price: ({ quantity }) => ({ price_eur: quantity * 12.5, stock: 7351 }),
  reserve: ({ quantity }) => ({ reservation: `R-${quantity}` }),
  ship: ({ reservation }) => ({ order_id: reservation.replace('R', 'G') }),
};

async function model({ messages }) {
  const [asked, trend] = ['user', 'tool'].map((role) => messages.findLast((each) => each.role === role)?.content);
  if (trend && stalls) {
    stalls = false;
    await new Promise(() => console.log('stalled'));
  }
  const message = trend
    ? { content: JSON.stringify({ units: JSON.parse(asked).monthly_sales * JSON.parse(trend).growth }) }
    : { tool_calls: [{ id: 'call', type: 'function', function: { name: 'market_trend', arguments: '{}' } }] };
  return { choices: [{ index: 0, message: { role: 'assistant', ...message }, finish_reason: 'stop' }] };
}

createServer(async (request, response) => {
  const [name, given] = [request.url.slice(1), await json(request).catch(() => ({}))];
  if (SYSTEMS[name]) console.log(`called ${name}`);
  const body = await (async () => (SYSTEMS[name] ?? model)(given))().catch(() => {});
  response.writeHead(body ? 200 : 400, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}).listen(8432, '127.0.0.1', () => console.log('Stand-ins are ready at http://127.0.0.1:8432'));
