import type { Hono } from 'hono';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { z } from 'zod';
import type { Bus } from '../bus/bus.ts';
import type { Config } from '../config/load-config.ts';
import type { MeshConfig } from '../config/mesh-config.ts';
import type { Login } from '../logins/uses.ts';

export interface ServiceContext<Settings> {
  bus: Bus;
  /** The service's own section. */
  config: Settings;
  mesh: MeshConfig;
  /** The process's HTTP server. A service keeps its routes under its own name. */
  http: Hono;
  log: Logger;
  metrics: Registry;
  /** Aborts when shutdown begins. */
  stopping: AbortSignal;
  /** Adds a line to what the command prints once it is ready. */
  announce(label: string, text: string): void;
  /** Holds readiness back while `problem` returns a reason. */
  readyUnless(problem: () => string | undefined): void;
  /** Runs after the service's handlers have drained, last added first. */
  onStop(close: () => unknown): void;
}

interface ConsumerSettings {
  consumer_name_suffix?: string;
  delete_consumer_on_stop: boolean;
}

export interface Service<Settings extends ConsumerSettings = ConsumerSettings> extends Login {
  /** Its section of the configuration, which is under its name in snake_case. */
  config: z.ZodType<Settings>;
  /** Why it has nothing to do, if so. It then stays off. */
  idle?(config: Settings, mesh: MeshConfig): string | undefined;
  start(context: ServiceContext<Settings>): void | Promise<void>;
}

export function defineService<Settings extends ConsumerSettings>(service: Service<Settings>): Service<Settings> {
  return service;
}

export const sectionOf = (service: { name: string }) => service.name.replaceAll('-', '_');

export function settingsOf<Settings extends ConsumerSettings>(service: Service<Settings>, config: Config): Settings {
  // `loadConfig` parsed this section with the service's own schema.
  return config[sectionOf(service)] as Settings;
}

/** Why this configuration leaves the service with nothing to do, if it does. */
export const whyIdle = (service: Service, config: Config) => service.idle?.(settingsOf(service, config), config);
