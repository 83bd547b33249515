import { ParleyError } from '@parley/protocol';
import { type Config, runServices, type Service, settingsOf } from '@parley/runtime';
import { capHeapGrowth } from '../cap-heap-growth.ts';
import { commandLine } from '../command-line.ts';
import { withModel } from '../model-flag.ts';
import { addToBase64 } from '../native-base64.ts';
import { configFrom, type GlobalOptions, logins, services } from '../services.ts';

interface ServeOptions extends GlobalOptions {
  model?: string;
  port?: number;
}

export function up(options: ServeOptions): Promise<void> {
  const config = configWithFlags(options);
  const wanted = services.filter((service) => !service.idle?.(settingsOf(service, config), config));
  return serve(config, wanted, true, nextSteps(options));
}

export function run(name: string, options: ServeOptions & { allowIdle?: boolean }): Promise<void> {
  const config = configWithFlags(options);
  const wanted = services.filter((service) => service.name === name);
  const [idle] = wanted.flatMap((service) => service.idle?.(settingsOf(service, config), config) ?? []);
  if (!idle) return serve(config, wanted, false, []);
  if (!options.allowIdle) throw new ParleyError('invalid_config', `${name} has nothing to do: ${idle}.`);
  // It still logs in, so a wrong password shows now and not on the day when the service is needed.
  const start: Service['start'] = ({ announce }) => announce('Idle', `${idle}, then restart it`);
  return serve(
    config,
    wanted.map((service) => ({ ...service, start })),
    false,
    [],
  );
}

function configWithFlags(options: ServeOptions): Config {
  const loaded = configFrom(options);
  const config = { ...loaded, http: { ...loaded.http, port: options.port ?? loaded.http.port } };
  return options.model === undefined ? config : withModel(config, options.model);
}

function serve(config: Config, wanted: Service[], ownsDataDir: boolean, hints: string[]): Promise<void> {
  // The NATS client makes an error for every request that succeeds, and no stack is ever printed.
  Error.stackTraceLimit = 0;
  capHeapGrowth();
  addToBase64();
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop.abort());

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
