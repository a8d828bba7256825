import type { ZodType } from 'zod';

/**
 * Holds a schema to something that JSON Schema cannot say. The model reads the rule in the description,
 * and again if it breaks it.
 */
export function withRule<S extends ZodType>(
  schema: S,
  rule: string,
  holds: (value: S['_output']) => unknown,
): S {
  return schema.refine(holds, rule).describe([schema.description, rule].filter(Boolean).join(' '));
}
