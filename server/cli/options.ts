/** Options that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { optionName, type ParameterSpec } from '../analysis/parameters.ts';
import { DEVICE_TYPES, SENSORS } from '../core/motion.ts';
import { GRAVITY_CHOICES, MOTION_ROLES, MOTION_UNITS, SIGN_CHOICES, TIME_UNITS } from '../core/motion-options.ts';
import { formatCount } from '../core/wording.ts';
import type { MotionOptions } from '../formats/motion/options.ts';
import type { NamedColumns } from '../formats/points/choose-fields.ts';
import type { ReadOptions } from '../formats/points/layout.ts';
import { ROLES } from '../formats/points/roles.ts';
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

function columnOption(roles: readonly string[]): Option {
  const add = (text: string, columns: Readonly<Record<string, string>> = {}): Record<string, string> => {
    const [, role, header] = /^(\w+)=(.+)$/s.exec(text) ?? [];
    if (!roles.includes(role))
      throw new InvalidArgumentError(`It must be ROLE=HEADER, with a role among ${roles.join(', ')}.`);
    return { ...columns, [role]: header };
  };
  const meaning = `give a column, by header or number, its role: ${roles.join(', ')}; repeatable`;
  return new Option('--column <role=header>', meaning).argParser(add);
}

function addTableOptions(command: Command): Command {
  return command
    .option('--timezone <zone>', 'the zone of times that name none, as in Asia/Singapore')
    .addOption(new Option('--date-order <order>', 'how to read dates like 03/04/2024').choices(['dmy', 'mdy', 'ymd']))
    .option('--start <time>', 'the moment that relative times count from')
    .option('--encoding <name>', 'the code page of files that are not Unicode, as in windows-1250')
    .option('--strict', 'fail at the first bad row instead of keeping it in rejects');
}

export function addNames(text: string, names: readonly string[] = []): string[] {
  return [...new Set([...names, ...text.split(',').map((name) => name.trim())])].filter((name) => name !== '');
}

export function addReadOptions(command: Command): Command {
  command
    .optionsGroup('Reading files:')
    .addOption(columnOption(ROLES))
    .option('--keep <headers>', 'carry these columns through to the exports, as in noise,temp', addNames)
    .addOption(new Option('--steps <counting>', 'what the step column counts').choices(['total', 'per-row']));
  return addTableOptions(command);
}

export interface MotionFlags extends Omit<MotionOptions, 'columns' | 'participant'> {
  readonly column?: MotionOptions['columns'];
}

/** `--participant` is left to the command, since for some it selects participants. */
export function addMotionOptions(command: Command): Command {
  command
    .optionsGroup('Reading files:')
    .addOption(columnOption(MOTION_ROLES))
    .addOption(
      new Option('--sensor <sensor>', "of columns named only x, y and z (default: by the file's name)").choices(
        SENSORS,
      ),
    )
    .addOption(
      new Option('--device-type <type>', "what recorded them (default: by the file's name)").choices(DEVICE_TYPES),
    )
    .addOption(new Option('--units <units>', 'of x, y and z (default: detected)').choices(MOTION_UNITS))
    .addOption(new Option('--gravity <gravity>', 'in the accelerations (default: detected)').choices(GRAVITY_CHOICES))
    .addOption(new Option('--signs <system>', 'whose signs the accelerations have').choices(SIGN_CHOICES))
    .addOption(new Option('--time-unit <unit>', 'of times that are numbers (default: detected)').choices(TIME_UNITS))
    .option('--rate <hz>', 'samples a second, of files with no times', parseNumber);
  return addTableOptions(command);
}

export function motionOptionsOf(flags: MotionFlags): MotionOptions {
  const { column, sensor, deviceType, units, gravity, signs, timeUnit, rate } = flags;
  const { timezone, dateOrder, start, encoding, strict } = flags;
  return {
    columns: column,
    sensor,
    deviceType,
    units,
    gravity,
    signs,
    timeUnit,
    rate,
    timezone,
    dateOrder,
    start,
    encoding,
    strict,
  };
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
