import { z } from 'zod';

export const MAX_LENGTH = 256;
export const MAX_IDENTIFIERS = 32;

const text = z.string().min(1).max(MAX_LENGTH);

/** A person whose data the mesh may be asked about. */
export const Subject = z.object({
  id: text,
  /** The local user id that the person logs in as. */
  user: text.optional(),
  /** What other systems call the person, by system. */
  identifiers: z
    .record(text, text)
    .refine((all) => Object.keys(all).length <= MAX_IDENTIFIERS, `must hold at most ${MAX_IDENTIFIERS} systems`)
    .optional(),
  given_name: text.optional(),
  family_name: text.optional(),
  /** YYYY-MM-DD, or the digits as given if they are no real date. */
  birth_date: z
    .string()
    .regex(/^(\d{4}-\d\d-\d\d|\d{1,8})$/, 'must be written YYYY-MM-DD')
    .optional(),
  street_number: text.optional(),
  address: text.optional(),
  address_2: text.optional(),
  city: text.optional(),
  postcode: text.optional(),
  region: text.optional(),
  email: text.optional(),
  phone: text.optional(),
});
export type Subject = z.infer<typeof Subject>;

/** How a partner names a person. */
export type Query = Partial<Omit<Subject, 'user'>>;

export type Field = Exclude<keyof Subject, 'identifiers'>;
export type Demographic = Exclude<Field, 'id' | 'user'>;
