import { UserError } from '../core/errors.ts';
import { quoted } from '../core/wording.ts';

/** A message of the command line, with `--max-interval` as `maxInterval`. */
export function withoutFlags(message: string): string {
  return message.replace(/(?<=^| )--([a-z-]+)/g, (_, flag: string) =>
    flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase()),
  );
}

/** Does what the command line's parser does for its options: refuses unknown names and values of the wrong type. */
export function checkOptions(options: object, specs: Readonly<Record<string, { readonly default: unknown }>>): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('The options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(specs, name)) {
      throw new TypeError(`There is no option ${quoted(name)}. There are: ${Object.keys(specs).join(', ')}.`);
    }
    const type = typeof specs[name].default;
    if (value !== undefined && typeof value !== type) throw new TypeError(`${name} must be a ${type}.`);
  }
}

/** Runs one of the command line's checks, and throws its refusal as a standard error. */
export function inRange<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw error instanceof UserError ? new RangeError(withoutFlags(error.message)) : error;
  }
}
