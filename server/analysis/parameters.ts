import { UserError } from '../core/errors.ts';

/** One setting of a method. The command line makes its option from this. */
export interface ParameterSpec<Value extends number | boolean> {
  readonly default: Value;
  readonly meaning: string;
  /** Names the option's argument; a switch has none. */
  readonly unit?: string;
}

export type ParameterSpecs<Parameters> = {
  readonly [Name in keyof Parameters]: ParameterSpec<Parameters[Name] extends boolean ? boolean : number>;
};

/** `maxInterval` as `--max-interval`. */
export function optionName(parameter: string): string {
  return `--${parameter.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The given values, checked, with defaults for the rest. Anything else in `given` is left out. */
export function withDefaults<Parameters>(specs: ParameterSpecs<Parameters>, given: Partial<Parameters>): Parameters {
  const names = Object.keys(specs) as (keyof Parameters & string)[];
  const entries = names.map((name) => {
    const value = given[name] ?? specs[name].default;
    if (typeof value === 'number' && !(value >= 0 && Number.isFinite(value))) {
      throw new UserError('usage', `${optionName(name)} must be a number of 0 or more, not ${value}.`);
    }
    return [name, value];
  });
  return Object.fromEntries(entries);
}
