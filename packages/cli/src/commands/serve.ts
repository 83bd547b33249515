import { ParleyError } from '@parley/protocol';
import { type Config, runServices, type Service, whyIdle } from '@parley/runtime';
import { Argument, type Command } from 'commander';
import { capHeapGrowth } from '../cap-heap-growth.ts';
import { commandLine } from '../command-line.ts';
import { withModel } from '../model-flag.ts';
import { addToBase64 } from '../native-base64.ts';
import { parsePort } from '../parse-flags.ts';
import { configFrom, type GlobalOptions, logins, services } from '../services.ts';
import { STOP_SIGNALS } from '../stop-signals.ts';

interface ServeOptions extends GlobalOptions {
  model?: string;
  port?: number;
}

interface Serving {
  ownsDataDir?: boolean;
  /** Lines to print after the summary. */
  hints?: string[];
}

export function addServeCommands(parley: Command): void {
  const serving = (name: string) =>
    parley
      .command(name)
      .option('--model <provider:name>', 'the default model: ollama:NAME or openai:NAME')
      .option('--port <number>', 'the HTTP port, instead of http.port; 0 picks a free one', parsePort);

  serving('up')
    .description('run every configured service, and NATS too unless nats.url is set')
    .action((_, command) => up(command.optsWithGlobals()));
  serving('run')
    .description('run one service')
    .addArgument(new Argument('<service>').choices(services.map(({ name }) => name)))
    .option('--allow-idle', 'stay up and ready when the service has nothing to do, instead of exiting')
    .action((name, _, command) => run(name, command.optsWithGlobals()));
}

function up(options: ServeOptions): Promise<void> {
  const config = configWithFlags(options);
  const wanted = services.filter((service) => !whyIdle(service, config));
  return serve(config, wanted, { ownsDataDir: true, hints: nextSteps(options) });
}

function run(name: string, options: ServeOptions & { allowIdle?: boolean }): Promise<void> {
  const config = configWithFlags(options);
  const wanted = services.filter((service) => service.name === name);
  const [idle] = wanted.flatMap((service) => whyIdle(service, config) ?? []);
  if (!idle) return serve(config, wanted);
  if (!options.allowIdle) throw new ParleyError('invalid_config', `${name} has nothing to do: ${idle}.`);
  // It still logs in, so a wrong password shows now and not on the day when the service is needed.
  const start: Service['start'] = ({ announce }) => announce('Idle', `${idle}, then restart it`);
  return serve(
    config,
    wanted.map((service) => ({ ...service, start })),
  );
}

function configWithFlags(options: ServeOptions): Config {
  const loaded = configFrom(options);
  const config = { ...loaded, http: { ...loaded.http, port: options.port ?? loaded.http.port } };
  return options.model === undefined ? config : withModel(config, options.model);
}

function serve(config: Config, wanted: Service[], { ownsDataDir = false, hints = [] }: Serving = {}): Promise<void> {
  // The NATS client makes an error for every request that succeeds, and no stack is ever printed.
  Error.stackTraceLimit = 0;
  capHeapGrowth();
  addToBase64();
  const stop = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => stop.abort());

  return runServices({
    config,
    services: wanted,
    logins,
    ownsDataDir,
    signal: stop.signal,
    onStarted(announcements, problems) {
      const rows = [
        ...announcements,
        ['Services', wanted.map(({ name }) => name).join(', ')],
        ['Data', config.dataDir],
      ];
      const heading = problems.length
        ? `Parley has started, but is not ready yet: ${problems.join('; ')}`
        : 'Parley is ready.';
      console.log(
        [heading, '', ...rows.map(([label = '', text]) => `  ${label.padEnd(9)} ${text}`), ...hints].join('\n'),
      );
    },
  });
}

function nextSteps(options: GlobalOptions): string[] {
  const commands = ['send "hello"', 'chat', 'token --user ana'];
  return ['', 'In another terminal, try:', ...commands.map((words) => `  ${commandLine(words, options)}`)];
}
