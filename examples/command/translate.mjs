/** @type {import('parley-mesh/client').Command} */
export default {
  name: 'translate',
  usage: '/translate LANGUAGE TEXT',
  help: 'Translate a text',
  pattern: /^\/translate (\p{L}+)\s+(.+)$/su,
  permission: 'submit_task',
  run({ args: [language, text], submit }) {
    submit({ prompt: `Translate into ${language}: ${text}` });
    return `Translating into ${language}.`;
  },
};
