import { Endpoint, setting } from '@parley/runtime';
import type { z } from 'zod';

const { choice, count, defaulted, duration, named, section, text } = setting;

const Retry = section({
  /** Counting the first. */
  max_attempts: count.default(3),
  backoff: choice('exponential', 'linear').default('exponential'),
  initial_delay: duration.prefault('100ms'),
  max_delay: duration.prefault('60s'),
  /** The wait after a 429 that names none. */
  rate_limit_delay: duration.prefault('5s'),
});
export type Retry = z.infer<typeof Retry>;

export const ModelSettings = section({
  ...setting.consumerSettings,
  stream_name: setting.fixedName('AGENT'),
  /** Added to those of `model_registry`. */
  endpoints: defaulted(named(Endpoint)),
  model_aliases: defaulted(named(text)),
  /** For a whole request, with its retries. */
  timeout: duration.prefault('120s'),
  retry: defaulted(Retry),
  /** Requests in progress at once in one process. */
  max_concurrent: count.default(2048),
});
export type ModelSettings = z.infer<typeof ModelSettings>;
