// Offers one tool to the mesh's agents. Run it in the directory where the mesh was started; Ctrl-C leaves.
import { serveTools } from 'parley-mesh/client';

const tools = await serveTools([
  {
    name: 'count_words',
    description: 'Counts the words in a text.',
    parameters: { type: 'object', properties: { text: { type: 'string' } }, required: ['text'] },
    repeatable: true,
    run: ({ text }) => ({ words: text.match(/\S+/g)?.length ?? 0 }),
  },
]);
process.once('SIGINT', () => tools.close());
console.log('Serving count_words.');
