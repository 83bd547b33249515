import { z } from 'zod';
import { sections } from '../../packages/cli/src/services.ts';
import { ContractFile } from '../../packages/gateway/src/policy/contract-file.ts';
import { PartnerFile } from '../../packages/gateway/src/policy/partner-file.ts';
import { SharingFile } from '../../packages/gateway/src/policy/sharing-file.ts';
import { meshSections } from '../../packages/runtime/src/config/mesh-config.ts';
import { section } from '../../packages/runtime/src/config/settings.ts';
import { WorkflowFile } from '../../services/workflow/src/file/workflow-file.ts';
import { type Schema, schemaOf } from './json-schema.ts';

/** A key that is not known is refused, one value stands for a list of it, and zod leaves most defaults out. */
function asWritten(schema: Schema, { _zod: { def } }: z.core.$ZodTypes): void {
  if (def.type === 'object') {
    schema.additionalProperties = false;
    schema.required = Object.keys(def.shape).filter(
      (key) => !z.safeParse(def.shape[key] ?? z.never(), undefined).success,
    );
  }
  if (def.type === 'default' || def.type === 'prefault') schema.default = def.defaultValue;
  if (def.type === 'pipe' && schema.type === 'array' && schema.items && !schema.prefixItems) {
    schema.anyOf = [{ type: 'array', items: schema.items }, schema.items as Schema];
    for (const key of ['type', 'items']) delete schema[key];
  }
}

const forEditors = (title: string, type: z.ZodType) => ({
  $schema: 'https://json-schema.org/draft/2020-12/schema' as const,
  title,
  ...schemaOf(type, asWritten),
});

/** Of each kind of file that people write. */
export const fileSchemas = {
  parley: forEditors("Parley's configuration", section({ ...meshSections, ...sections })),
  partner: forEditors('A partner', PartnerFile),
  contract: forEditors('A contract', ContractFile),
  sharing: forEditors('Sharing rules', SharingFile),
  workflow: forEditors('A workflow', WorkflowFile),
};
