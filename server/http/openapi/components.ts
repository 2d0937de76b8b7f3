import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

interface Converted {
  readonly zodSchema: z.core.$ZodTypes;
  readonly jsonSchema: JsonSchema;
}

function simplify({ zodSchema, jsonSchema }: Converted): void {
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.format === 'date') delete jsonSchema.pattern;
  // A query holds only text, but its parameters are documented by what the text stands for.
  const { def } = zodSchema._zod;
  if (def.type === 'pipe' && def.out instanceof z.ZodBoolean) jsonSchema.type = 'boolean';
  if (def.type === 'default') jsonSchema.default = def.defaultValue;
}

function pointToComponents(key: string, value: unknown): unknown {
  return key === '$ref' ? String(value).replace('#/$defs/', '#/components/schemas/') : value;
}

/** Turns zod schemas into JSON Schema, and collects those with an `id` in their `meta`, which routes share. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = {};

  convert(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
    // Inside a list, a schema with an id is referred to, where at the root it would be written out.
    const list = z.toJSONSchema(z.array(schema), { io, override: simplify });
    const { items, $defs = {} }: JsonSchema = JSON.parse(JSON.stringify(list), pointToComponents);
    for (const [id, shared] of Object.entries($defs)) {
      if (id in this.schemas && !isDeepStrictEqual(this.schemas[id], shared))
        throw new Error(`The schema ${id} differs between requests and answers.`);
      this.schemas[id] = shared;
    }
    return items as JsonSchema;
  }
}
