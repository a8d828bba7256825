import { prettifyError, toJSONSchema, type ZodError, type ZodType } from 'zod';
import type { ToolSpec } from './chatModel';
import { clip } from './text';

/** What the model must send, so a field with a default is optional. */
export function jsonSchema(schema: ZodType): object {
  const json = toJSONSchema(schema, { io: 'input' });
  if (json.type !== 'object') throw new TypeError('Arguments and answers need an object schema.');
  // Some providers refuse the keyword.
  delete json.$schema;
  return json;
}

export function toolSpec(name: string, description: string, schema: ZodType): ToolSpec {
  return { name, description, inputSchema: jsonSchema(schema) };
}

/** Tells the model what was wrong with its arguments. */
export function describeSchemaError(input: object, error: ZodError): string {
  // Malformed or truncated JSON reaches us as an empty object.
  const hint =
    Object.keys(input).length === 0 ? ' None arrived: send valid JSON, and less if it was long.' : '';
  return `The arguments do not fit the schema.${hint}\n${clip(prettifyError(error), 2000)}\nCorrect them and call again.`;
}
