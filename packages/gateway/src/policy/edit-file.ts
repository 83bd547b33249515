import { type parseYaml, setting } from '@parley/runtime';

/** Changes a file's keys, however they are spelled, and keeps its comments. */
export function editable(path: string, { value, document }: ReturnType<typeof parseYaml>) {
  const written = (key: string) => Object.keys(value).find((each) => setting.fold(each) === setting.fold(key)) ?? key;
  return {
    path,
    get: (key: string) => value[written(key)],
    set: (key: string, to: unknown) => document.set(written(key), document.createNode(to)),
    text: () =>
      /\.json$/i.test(path) ? `${JSON.stringify(document, null, 2)}\n` : document.toString({ lineWidth: 0 }),
  };
}
