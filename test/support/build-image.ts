import { cpSync, globSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT } from './process.ts';
import { scratchDir } from './scratch.ts';

const linesOf = (file) =>
  readFileSync(join(ROOT, file), 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));

/** Copies what `.dockerignore` lets in. The checkout's dependencies stand in for the install that the build starts with. */
function copyContext(to) {
  const starting = (prefix) =>
    linesOf('.dockerignore').flatMap((rule) => (rule.startsWith(prefix) ? rule.slice(prefix.length) : []));
  const [wanted, unwanted] = [starting('!'), starting('**/')];
  for (const path of globSync(wanted, { cwd: ROOT })) {
    cpSync(join(ROOT, path), join(to, path), { recursive: true, filter: (from) => !unwanted.includes(basename(from)) });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(to, 'node_modules'));
}

/** Follows the Dockerfile, with a scratch folder as each stage's root and `shell(script, cwd)` for each RUN. */
export async function buildImage(shell) {
  const stages = {};
  let stage: ReturnType<typeof newStage>;

  for (const line of linesOf('Dockerfile')) {
    const [, instruction, rest] = line.match(/^(\w+) (.*)$/);
    const words = rest.split(' ');
    if (instruction === 'FROM') {
      stage = newStage();
      stages[words[2]] = stage;
    } else if (instruction === 'WORKDIR') {
      stage.workdir = stage.path(rest);
      mkdirSync(stage.workdir, { recursive: true });
    } else if (line === 'COPY . .') copyContext(stage.workdir);
    else if (instruction === 'COPY') {
      const [from, to] = [stages[words[0].replace('--from=', '')].path(words.at(-2)), stage.path(words.at(-1))];
      mkdirSync(dirname(to), { recursive: true });
      renameSync(from, to);
    } else if (instruction === 'RUN') await shell(stage.rooted(rest), stage.workdir);
    else if (instruction === 'ENV') Object.assign(stage.env, Object.fromEntries([stage.rooted(rest).split('=')]));
    else if (instruction === 'USER') stage.user = rest;
    else if (instruction === 'ENTRYPOINT') stage.entrypoint = JSON.parse(rest);
    else if (instruction === 'CMD') stage.cmd = JSON.parse(rest);
    else if (instruction !== 'EXPOSE') throw new Error(`This does not know how to follow: ${line}`);
  }
  return stage;
}

function newStage() {
  const root = scratchDir();
  return {
    ...{ workdir: root, user: 'root', env: {}, entrypoint: [], cmd: [] },
    path: (path) => join(root, path),
    rooted: (text) => text.replace(/(?<=^|[ =])\/(?=\w)/g, `${root}/`),
  };
}
