/** The schemas of this folder are the API's contract. The page imports their types, and nothing else of the server. */
import { z } from 'zod';

type DeepReadonly<Value> = Value extends object ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> } : Value;

/** The type of an answer, from its schema. */
export type Answer<Schema extends z.ZodType> = DeepReadonly<z.output<Schema>>;

export const text = z
  .string()
  .max(1000)
  .refine((value) => !value.includes('\0'), 'must not hold a NUL character');

/** A parameter of the query that may be given several times. */
export const texts = z.union([text.transform((one) => [one]), z.array(text)]);

export const day = z.iso.date().describe("A day in the dataset's zone.");
export const count = z.int().nonnegative();
export const notices = z.array(z.string()).describe('What was assumed or adapted, as sentences.');
export const datasetPath = z.object({ dataset: text });
export const nothing = z.object({});

export const failure = z.object({ code: z.string(), message: z.string() });
export const apiError = z
  .object({ error: failure })
  .meta({ id: 'Error', description: 'The body of every answer of status 400 or above.' });
export type ApiError = Answer<typeof apiError>;
