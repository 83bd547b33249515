import { grantees } from '@parley/access';
import { setting } from '@parley/runtime';
import { z } from 'zod';

const { count, defaulted, duration, flag, list, section, text } = setting;

const rules = {
  view: grantees('*'),
  view_any: grantees('admin'),
  submit_task: grantees('*'),
  cancel_own: flag.default(true),
  cancel_any: grantees('admin'),
  approve: grantees('admin', 'reviewer'),
};
const Permissions = section(rules);
export const PERMISSIONS = Object.keys(rules) as (keyof typeof rules)[];
export type Permissions = z.infer<typeof Permissions>;

export const DispatchSettings = section({
  ...setting.consumerSettings,
  stream_name: setting.fixedName('USER'),
  default_role: text.default('general'),
  default_model: z.string().trim().default(''),
  /** Patterns for the agents that callers of the HTTP API may choose. */
  selectable_agents: setting.explicit(list(text).default(['*'])),
  /** New work from one user, on each replica. */
  rate_limit_per_minute: setting.explicit(count.optional()),
  /** New work is refused while this many loops work, not counting those that are queued or wait for a person. */
  max_active_loops: setting.explicit(count.optional()),
  auto_continue: flag.default(true),
  permissions: defaulted(Permissions),
  /** Modules that export chat commands. */
  commands: list(text).default([]),
  /** A channel's next message waits for a running command, and callers give up on a message after 15 s of silence. */
  command_timeout: duration.refine((ms) => ms <= 10_000, 'must be at most 10s').prefault('5s'),
  max_message_bytes: count.default(512 * 1024),
  /** How long `?wait=true` holds a request open. */
  wait_timeout: duration.prefault('5m'),
});
export type DispatchSettings = z.infer<typeof DispatchSettings>;
