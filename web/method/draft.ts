import type { Parameter } from '../../server/http/schemas/parameters.ts';
import type { Address } from '../state/use-address.ts';

export type Values = Readonly<Record<string, number | boolean>>;

/** The thresholds in the form. The address holds, under their own names, those that the user has set. */
export interface Draft {
  readonly specs: readonly Parameter[];
  /** Those of the last run, or the defaults. */
  readonly applied: Values;
  /** An invalid one keeps its applied value. */
  readonly values: Values;
  readonly invalid: readonly string[];
  readonly changed: readonly string[];
}

export function parseValue(text: string, spec: Parameter): number | boolean | undefined {
  if (typeof spec.default === 'boolean') return text === 'true' || (text === 'false' ? false : undefined);
  const value = Number(text);
  return text.trim() !== '' && Number.isFinite(value) && value >= 0 ? value : undefined;
}

export function draftOf(specs: readonly Parameter[], lastRun: object | undefined, address: Address): Draft {
  const applied: Values = Object.fromEntries(
    specs.map((spec) => [spec.name, (lastRun as Values | undefined)?.[spec.name] ?? spec.default]),
  );
  const values = { ...applied };
  const invalid: string[] = [];
  for (const spec of specs) {
    const text = address[spec.name];
    const value = text === undefined ? applied[spec.name] : parseValue(text, spec);
    if (value === undefined) invalid.push(spec.name);
    else values[spec.name] = value;
  }
  return {
    specs,
    applied,
    values,
    invalid,
    changed: Object.keys(values).filter((name) => values[name] !== applied[name]),
  };
}
