import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ParleyError, reasonOf } from '@parley/protocol';
import type { Logger } from 'pino';
import { Gauge, Registry } from 'prom-client';
import { Bus } from '../bus/bus.ts';
import { isStreamMissing } from '../bus/link.ts';
import { CLUSTER_PATIENCE_MS, isUnsettled } from '../bus/provision.ts';
import type { Config } from '../config/load-config.ts';
import type { Login } from '../logins/uses.ts';
import { startEmbeddedNats } from './embedded-nats.ts';
import { serveHttp } from './http-server.ts';
import { findNats, writeMeshFile } from './local-mesh.ts';
import { openLog } from './log.ts';
import { measureBacklogs } from './measure-backlogs.ts';
import { measureHandlers } from './measure-handlers.ts';
import { measureOutcomes } from './measure-outcomes.ts';
import { openConnections } from './open-connections.ts';
import { serverTls } from './server-tls.ts';
import { type Service, settingsOf } from './service.ts';

export interface RunOptions {
  config: Config;
  services: Service[];
  /** Whom the embedded server lets in, besides the operator and the channels. */
  logins: Login[];
  /** This process is the data directory's mesh: it records its address there, and runs NATS if none is configured. */
  ownsDataDir: boolean;
  /** Starts the shutdown. */
  signal: AbortSignal;
  /** Called once, with where things listen, and with what still holds readiness back if anything does. */
  onStarted(announcements: [label: string, text: string][], problems: string[]): void;
}

/** How long the start waits for readiness before it reports what is missing. */
const START_PATIENCE_MS = 5000;

/** Runs services in this process until `signal` aborts, then drains them. It throws if they cannot start or go on. */
export async function runServices(options: RunOptions): Promise<void> {
  const log = openLog(options.config.log.level);
  for (const deadline = Date.now() + CLUSTER_PATIENCE_MS; !options.signal.aborted; await sleep(200)) {
    try {
      return await startAndRun(options, log);
    } catch (cause) {
      // Some services read and write as they start, and a cluster may be choosing a leader just then.
      if (!isUnsettled(cause) && !isStreamMissing(cause)) throw cause;
      const problem = `NATS did not answer while Parley was starting (${reasonOf(cause)})`;
      if (Date.now() > deadline) throw new ParleyError('unavailable', `${problem}. Run parley doctor.`, { cause });
      log.warn({ reason: reasonOf(cause) }, 'NATS did not answer; starting again');
    }
  }
}

async function startAndRun({ config, services, logins, ownsDataDir, signal, onStarted }: RunOptions, log: Logger) {
  const metrics = new Registry();
  const observe = measureHandlers(metrics);
  const outcomes = measureOutcomes(metrics);
  const nats = openConnections(config, log);
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const buses: Bus[] = [];
  const closers: (() => unknown)[] = [];
  const announcements: [string, string][] = [];
  const checks: (() => string | undefined)[] = [];
  let phase: string | undefined = 'Parley is starting';
  const problems = () =>
    phase
      ? [phase]
      : [...nats.problems(), ...checks.flatMap((check) => check() ?? []), ...buses.flatMap((bus) => bus.problems())];
  measureBacklogs(metrics, buses);
  new Gauge({
    name: 'parley_ready',
    help: '1 while /readyz finds nothing missing',
    registers: [metrics],
    collect() {
      this.set(problems().length ? 0 : 1);
    },
  });

  try {
    const onRefused = (code: string) => outcomes.countRefusal('http', code);
    const http = await serveHttp({ ...config.http, tls: serverTls(config), log, metrics, problems, onRefused });
    closers.push(http.close);
    announcements.push(['HTTP', http.url]);

    const tracing =
      config.tracing && (await import('../trace/open-tracing.ts')).openTracing(config, config.tracing, log);
    if (tracing) closers.push(tracing.close);

    const embedded = ownsDataDir && !config.nats.url ? await startEmbeddedNats(config, logins, log) : undefined;
    if (embedded) closers.push(embedded.stop);
    const address = embedded?.address ?? (config.nats.url && { ...config.nats, url: config.nats.url });
    if (ownsDataDir && address) writeMeshFile(config, address);
    closers.push(nats.close);
    if (ownsDataDir) await nats.as(undefined);
    const { url, user } = findNats(config, ownsDataDir ? undefined : services[0]?.name);
    const login = embedded ? ` (embedded; user ${user}, password in ${embedded.address.password_file})` : '';
    announcements.push(['NATS', [url].flat().join(', ') + login]);

    for (const service of services) {
      const settings = settingsOf(service, config);
      const serviceLog = log.child({ service: service.name });
      const bus = new Bus({
        ...(await nats.as(service)),
        log: serviceLog,
        service: service.name,
        ackWait: config.nats.ack_wait,
        consumerSuffix: settings.consumer_name_suffix,
        deleteConsumers: settings.delete_consumer_on_stop,
        tracer: tracing?.tracerFor(service.name),
        observe,
      });
      buses.push(bus);
      outcomes.follow(bus);
      await service.start({
        bus,
        config: settings,
        mesh: config,
        http: http.routes,
        log: serviceLog,
        metrics,
        stopping: stopping.signal,
        // Each bridge's gateway says the same of the policy.
        announce(label, text) {
          if (!announcements.some(([, said]) => said === text)) announcements.push([label, text]);
        },
        readyUnless: (problem) => checks.push(problem),
        onStop: (close) => closers.push(close),
      });
    }
    http.open();
    phase = undefined;

    const deadline = Date.now() + START_PATIENCE_MS;
    while (problems().length && Date.now() < deadline && !signal.aborted) await sleep(10);
    if (!signal.aborted) onStarted(announcements, problems());
    const ended = AbortSignal.any([signal, nats.lost]);
    if (!ended.aborted) await once(ended, 'abort');
    if (!signal.aborted) throw nats.lost.reason;
  } finally {
    phase = 'Parley is stopping';
    stopping.abort();
    await Promise.all(buses.map((bus) => bus.drain(config.shutdown_timeout)));
    for (const close of closers.reverse()) {
      try {
        await close();
      } catch (error) {
        log.warn({ reason: reasonOf(error) }, 'could not close cleanly');
      }
    }
  }
}
