/** Options that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { optionName, type ParameterSpec } from '../analysis/parameters.ts';
import { formatCount } from '../core/wording.ts';
import type { NamedColumns } from '../formats/points/choose-fields.ts';
import type { ReadOptions } from '../formats/points/layout.ts';
import { ROLES, type Role } from '../formats/points/roles.ts';
import { DEFAULT_DATASET } from '../jobs/datasets.ts';

export interface DatasetFlags {
  readonly dataset: string;
  readonly json?: boolean;
}

export interface ReadFlags extends Omit<ReadOptions, 'columns'> {
  readonly column?: NamedColumns;
}

export function jsonOption(): Option {
  return new Option('--json', 'report as JSON on standard output');
}

export function addDatasetOptions(command: Command): Command {
  return command.option('--dataset <name>', 'the dataset to work on', DEFAULT_DATASET).addOption(jsonOption());
}

export function parseNumber(text: string): number {
  if (text.trim() === '' || !(Number(text) >= 0)) throw new InvalidArgumentError('It must be a number of 0 or more.');
  return Number(text);
}

function addColumn(text: string, columns: NamedColumns = {}): NamedColumns {
  const [, role, header] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  if (!ROLES.includes(role as Role))
    throw new InvalidArgumentError(`It must be ROLE=HEADER, with a role among ${ROLES.join(', ')}.`);
  return { ...columns, [role]: header };
}

function addNames(text: string, names: readonly string[] = []): string[] {
  return [...new Set([...names, ...text.split(',').map((name) => name.trim())])].filter((name) => name !== '');
}

export function addReadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading files:')
    .option(
      '--column <role=header>',
      `give a column, by header or number, its role: ${ROLES.join(', ')}; repeatable`,
      addColumn,
    )
    .option('--keep <headers>', 'carry these columns through to the exports, as in noise,temp', addNames)
    .option('--timezone <zone>', 'the zone of times that name none, as in Asia/Singapore')
    .addOption(new Option('--date-order <order>', 'how to read dates like 03/04/2024').choices(['dmy', 'mdy', 'ymd']))
    .option('--start <time>', 'the moment that relative times count from')
    .addOption(new Option('--steps <counting>', 'what the step column counts').choices(['total', 'per-row']))
    .option('--encoding <name>', 'the code page of files that are not Unicode, as in windows-1250')
    .option('--strict', 'fail at the first bad row instead of keeping it in rejects');
}

export function readOptionsOf({
  column,
  keep,
  timezone,
  dateOrder,
  start,
  steps,
  encoding,
  strict,
}: ReadFlags): ReadOptions {
  return { columns: column, keep, timezone, dateOrder, start, steps, encoding, strict };
}

/** An option for each parameter of a method. Defaults are left to the method. */
export function addParameterOptions(
  command: Command,
  heading: string,
  specs: Readonly<Record<string, ParameterSpec<number | boolean>>>,
): Command {
  command.optionsGroup(heading);
  for (const [name, { unit, meaning, default: value }] of Object.entries(specs)) {
    if (unit === undefined) command.option(optionName(name), meaning);
    else command.option(`${optionName(name)} <${unit}>`, `${meaning} (default: ${value})`, parseNumber);
  }
  return command;
}

export interface ParticipantFlags {
  readonly participant?: string[];
  readonly except?: string[];
}

export function addParticipantOptions(command: Command): Command {
  const add = (id: string, ids: string[] = []): string[] => [...ids, id];
  return command
    .option('--participant <id>', 'only this participant; repeatable', add)
    .option('--except <id>', 'not this participant; repeatable', add);
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${formatCount(max)}.`);
  };
}
