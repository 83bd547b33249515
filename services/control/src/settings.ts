import { grantees } from '@parley/access';
import { setting } from '@parley/runtime';
import type { z } from 'zod';

const { defaulted, flag, section } = setting;

export const ControlSettings = section({
  ...setting.consumerSettings,
  enabled: flag.default(true),
  permissions: defaulted(
    section({
      revoke: grantees('admin'),
      manage_subjects: grantees('admin'),
      manage_consents: grantees('admin'),
      view_partners: grantees('admin', 'reviewer', 'auditor'),
      /** With the content that the log still holds. */
      read_audit: grantees('admin', 'auditor'),
      dead_letters: grantees('admin'),
      review: grantees('admin', 'reviewer'),
    }),
  ),
});
export type ControlSettings = z.infer<typeof ControlSettings>;
