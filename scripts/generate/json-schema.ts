import { z } from 'zod';

export type Schema = z.core.JSONSchema.BaseSchema;

/** What a writer may give. What JSON Schema cannot say, like a refinement, is left open. */
export function schemaOf(type: z.ZodType, adjust?: (schema: Schema, of: z.core.$ZodTypes) => void): Schema {
  const { $schema, ...schema } = z.toJSONSchema(type, {
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema, zodSchema }) {
      if (jsonSchema.format) delete jsonSchema.pattern;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      delete jsonSchema.propertyNames;
      adjust?.(jsonSchema, zodSchema);
    },
  });
  return schema;
}
