/** The schemas of this folder are the API's contract. The page imports their types, and nothing else of the server. */
import { z } from 'zod';

type DeepReadonly<Value> = Value extends object ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> } : Value;

/** The type of an answer, from its schema. */
export type Answer<Schema extends z.ZodType> = DeepReadonly<z.output<Schema>>;

export const text = z
  .string()
  .max(1000)
  .refine((value) => !/[\0\p{Surrogate}]/u.test(value), 'must hold no NUL character and no lone surrogate');

/** A parameter of the query that may be given several times. */
export function repeatable<Item extends z.ZodType>(item: Item, most: number): z.ZodType<z.output<Item>[]> {
  return z.preprocess((given) => [given].flat(), z.array(item).max(most));
}
export const texts = repeatable(text, 1000);

/** A number of the path or the query, where it comes as text. */
export function numeral<Schema extends z.ZodType<number>>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess((given) => (typeof given === 'string' && given.trim() !== '' ? Number(given) : given), schema);
}

export function intWithin({ min, max }: { readonly min: number; readonly max: number }): z.ZodInt {
  return z.int().min(min).max(max);
}

/** The id of a run or a stream, which Postgres counts up in 32 bits. */
export const serialId = numeral(z.int32().min(0));

/** The query of every list that can grow. Its answer has the `total`. */
export const paging = z.object({
  offset: numeral(z.int().min(0).max(1e9)).default(0).describe('How many to pass over.'),
  limit: numeral(z.int().min(1).max(1000)).default(100).describe('The most to list.'),
});
export const search = text.default('').describe('Only ids that hold this, in upper or lower case.');

export const day = z.iso.date().describe("A day in the dataset's zone.");
export const count = z.int().nonnegative();
export const total = count.describe('How many there are on all pages.');
export const notices = z.array(z.string()).describe('What was assumed or adapted, as sentences.');
export const datasetPath = z.object({ dataset: text.describe("The dataset's name.") });
export const nothing = z.object({});

export const failure = z.object({
  code: z.string().describe('The kind of failure, such as `not-found`. docs/api.md lists them.'),
  message: z.string().describe('For people. Its wording may change.'),
});
export const apiError = z
  .object({ error: failure })
  .meta({ id: 'Error', description: 'The body of every answer of status 400 or above.' });
export type ApiError = Answer<typeof apiError>;
