import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reviewPolicy } from '@parley/gateway';
import { beforeAll, expect, test } from 'vitest';
import { configFrom } from '../packages/cli/src/services.ts';
import { compile, readWorkflow } from '../services/workflow/src/service.ts';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { scratchDir } from './support/scratch.ts';

let surroundings = {};

beforeAll(async () => {
  const [acme, globex, dir] = [await ownOrg('acme'), foreignOrg('globex'), scratchDir()];
  const properties = {
    sku: { type: 'string' },
    quantity: { type: 'integer', minimum: 1 },
    buyer: { type: 'string' },
    note: {},
  };
  const quote = operation('globex', {
    request: { required: ['sku', 'quantity'], properties },
    response: { properties: { price: { type: 'number' } } },
    claims: { stock: { at_least: '$request.quantity' } },
  });
  acme.write({
    'contracts/freight': (await signedContract([acme, globex], { operations: { quote } })).file,
    'partners/globex': partnerFile(globex),
    'sharing/globex': { quote: { sku: 'share', quantity: 'share', buyer: 'pseudonym' } },
  });
  writeFileSync(join(dir, 'parley.json'), JSON.stringify(acme.config));
  const mesh = configFrom({ config: join(dir, 'parley.json'), dataDir: dir });
  surroundings = { mesh, policy: (await reviewPolicy(mesh)).policy };
});

/** The second step is on line 4. */
function check(step) {
  const path = join(scratchDir(), 'w.yaml');
  const first = '  first: { partner: globex, operation: quote, with: { sku: a, quantity: $input.n, buyer: $input.n } }';
  writeFileSync(
    path,
    ['input: { properties: { n: { type: integer } } }', 'steps:', first, `  second: ${step}`].join('\n'),
  );
  return compile(readWorkflow(path), surroundings);
}
const quoting = (mapping) => `{ partner: Globex, operation: quote, with: { ${mapping} } }`;

test('a sound workflow is put in order', () => {
  expect(check(quoting('sku: $$5, quantity: $first.price ?? 1')).steps).toMatchObject([
    { id: 'first', gives: ['$first.price'] },
    { id: 'second', tool: 'globex__quote', needs: [0] },
  ]);
});

test.each([
  ['{ tool: t, after: second }', 'is in a cycle: second waits for second'],
  ['{ tool: t, with: { a: $first }, on_failure: first }', 'is in a cycle', 3],
  ['{ tool: t, after: frist }', 'names frist, which is no step. Did you mean first?'],
  ['{ tool: t, with: { a: [$nothing.x] } }', 'names nothing, which is no step'],
  ['{ tool: t, with: { a: $first.prise } }', 'first gives no prise. Did you mean price?'],
  ['{ tool: t, with: { a: $first.stock } }', 'first gives no stock'],
  ['{ tool: t, with: { a: $first.price + 1 } }', 'must be like $step.field'],
  ['{ tool: t, with: { a: "{{ first.price }}" } }', 'looks like a template'],
  ['{ tool: t, with: { a: $failure.code } }', 'only for a step that on_failure names'],
  ['{ tool: t, with: { a: Hello $input.n } }', 'must be a whole value'],
  ['{ tool: t, agent: general }', 'needs exactly one of'],
  ['{ tool: t, approval: }', 'is empty'],
  ['{ agent: poet }', 'names poet'],
  ['{ partner: globex, operation: book }', 'cannot be called'],
  [quoting('sku: a'), "lacks quantity, which the contract's request requires"],
  [quoting('sku: $first.price, quantity: 1'), 'is of type number where string is needed'],
  [quoting('sku: a, quantity: $input.n ?? 0'), 'must be >= 1'],
  [quoting('sku: a, quantity: 1, colour: red'), "is not in the contract's request"],
  [quoting('sku: a, quantity: 1, note: hello'), 'would be withheld'],
])('%s is refused with its line', (step, words, line = 4) => {
  expect(() => check(step)).toThrow(words);
  expect(() => check(step)).toThrow(new RegExp(`^w\\.yaml:${line}: steps\\.`));
});
