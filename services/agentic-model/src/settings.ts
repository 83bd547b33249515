import { Endpoint, RetrySettings, setting } from '@parley/runtime';
import type { z } from 'zod';

const { count, defaulted, duration, named, section, text } = setting;

export type Retry = Required<z.infer<typeof RetrySettings>>;

const DEFAULT_RETRY: Retry = {
  max_attempts: 3,
  backoff: 'exponential',
  initial_delay: 100,
  max_delay: 60_000,
  rate_limit_delay: 5000,
};

export const ModelSettings = section({
  ...setting.consumerSettings,
  stream_name: setting.fixedName('AGENT'),
  /** Added to those of `model_registry`. */
  endpoints: defaulted(named(Endpoint)),
  model_aliases: defaulted(named(text)),
  /** What one endpoint has for a request, with its retries, from the first call on. */
  timeout: duration.prefault('120s'),
  /** The longest silence in a stream that has begun. */
  stream_idle_timeout: duration.prefault('60s'),
  /** How long a request waits for an endpoint that is at its limit. */
  queue_timeout: duration.prefault('5m'),
  retry: defaulted(RetrySettings).transform((given): Retry => ({ ...DEFAULT_RETRY, ...given })),
  circuit_breaker: defaulted(
    section({
      /** Requests that fail in a row before an endpoint is passed over. */
      failures: count.default(3),
      cooldown: duration.prefault('30s'),
    }),
  ),
  /** Requests in progress at once in one process. One endpoint can always have more than half of them. */
  max_concurrent: count.default(4096),
});
export type ModelSettings = z.infer<typeof ModelSettings>;
