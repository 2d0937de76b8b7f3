/** Holds the layout that a motion file was read with against what the whole file then showed. */
import { UserError } from '../../core/errors.ts';
import type { Groups } from '../../core/sorting.ts';
import { sumBy } from '../../core/sum.ts';
import { numbersOf } from '../../core/table.ts';
import { counted, formatPercent, quoted } from '../../core/wording.ts';
import { EARLIEST_TIME_MS } from '../cells/numeric-time.ts';
import { AXES } from '../csv/axis-columns.ts';
import { parseHeader } from '../csv/header.ts';
import { legacyTextNotices } from '../csv/text-reader.ts';
import { settleDateOrder, timeNotices } from '../csv/time-settling.ts';
import type { Clock } from './clock.ts';
import type { MotionLayout } from './layout.ts';
import type { MotionOptions } from './options.ts';
import { type Pace, paceOf, ratesOf } from './pace.ts';
import type { SampleRows } from './read-samples.ts';
import { inferScale, type SizeEvidence, sizeEvidenceOf, UNIT_WORTH } from './scale.ts';

export interface MotionEvidence extends Pick<SampleRows, 'time' | 'legacyText'> {
  readonly samples: number;
  /** With the bad ones. */
  readonly rows: number;
  readonly sizes: SizeEvidence;
  readonly pace: Pace;
}

/** Where more of a file's samples share their time with the one before, their order is lost. */
const MAX_TIED_SHARE = 0.75;
const MIN_TIES = 20;
/** More jumps back than this share of samples are a file that is not in order. */
const RESTART_SHARE = 0.02;

/** `streams` groups the rows of the block's table by their stream. */
export function evidenceOf(
  { table, rejects, time, legacyText }: SampleRows,
  streams: Groups,
  { unit }: MotionLayout,
): MotionEvidence {
  const sizes = sizeEvidenceOf(
    AXES.map((axis) => numbersOf(table, axis)),
    UNIT_WORTH[unit],
  );
  return {
    time,
    legacyText,
    samples: table.rows,
    rows: table.rows + rejects.length,
    sizes,
    pace: paceOf(table, streams),
  };
}

/** Samples a second. Undefined if no stream has two times. */
export function rateOf(blocks: readonly MotionEvidence[]): number | undefined {
  return ratesOf(blocks.map(({ pace }) => pace)).at(0);
}

export function hasDates(blocks: readonly MotionEvidence[]): boolean {
  return blocks.every(({ pace }) => pace.firstMs >= EARLIEST_TIME_MS);
}

function reviseClock(clock: Clock, blocks: readonly MotionEvidence[]): Clock {
  if (clock.kind === 'rate' && clock.firstRows === undefined && blocks.length > 1) {
    return { ...clock, firstRows: blocks.map((_, index) => sumBy(blocks.slice(0, index), ({ rows }) => rows)) };
  }
  if (clock.kind !== 'written' || clock.style.dateOrder !== undefined) return clock;
  const dateOrder = settleDateOrder(blocks.map(({ time }) => time));
  return dateOrder === 'mdy' ? { ...clock, style: { ...clock.style, dateOrder } } : clock;
}

function checkTies({ headers, fields, format }: MotionLayout, blocks: readonly MotionEvidence[]): void {
  const ties = sumBy(blocks, ({ pace }) => pace.ties);
  const samples = sumBy(blocks, (block) => block.samples);
  if (format === 'hhar' || format === 'modetrail' || ties < MIN_TIES || ties <= MAX_TIED_SHARE * samples) return;
  throw new UserError(
    'bad-input',
    `${formatPercent(ties, samples)} of its samples have the same ${quoted(headers[fields.time as number])} as the one before, ` +
      'so their times are too coarse. Give --column time=none with --rate and --start. ' +
      'If the rows are of several people or devices, name that column with --column participant=HEADER or device=HEADER.',
  );
}

/** The layout to read the file with again, or undefined if this one holds. Throws if the file leaves it open. */
export function reviseMotionLayout(layout: MotionLayout, blocks: readonly MotionEvidence[]): MotionLayout | undefined {
  const clock = reviseClock(layout.clock, blocks);
  if (clock !== layout.clock) return { ...layout, clock };
  checkTies(layout, blocks);
  if (layout.isSettled) return undefined;
  const { unit, hasGravity } = inferScale(
    layout.source.sensor,
    layout.known,
    blocks.map(({ sizes }) => sizes),
  );
  if (unit === layout.unit && hasGravity === layout.source.hasGravity) return undefined;
  return { ...layout, unit, source: { ...layout.source, hasGravity }, isSettled: true };
}

/** What was assumed in a file, as sentences that are the same for files that are alike. */
export function motionNotices(
  layout: MotionLayout,
  blocks: readonly MotionEvidence[],
  options: MotionOptions,
): string[] {
  const { clock, fields, known, source, unit, format } = layout;
  const header = layout.headers[fields.time ?? -1] ?? '';
  const falls = sumBy(blocks, ({ pace }) => pace.falls);
  const mayRestart =
    format === 'table' && !hasDates(blocks) && falls < RESTART_SHARE * sumBy(blocks, ({ samples }) => samples);
  const rates = ratesOf(blocks.map(({ pace }) => pace));
  const lacksGravity = source.sensor === 'accelerometer' && !source.hasGravity;
  return [
    ...(clock.kind === 'written'
      ? timeNotices(
          header,
          clock.style,
          blocks.map(({ time }) => time),
          options.dateOrder,
        )
      : []),
    format === 'hhar' &&
      options.columns?.time === undefined &&
      parseHeader(header).key === 'arrivaltime' &&
      'Creation_Time was rounded by a spreadsheet, so the times are those of Arrival_Time.',
    mayRestart &&
      falls > 0 &&
      `Warning: ${quoted(header)} jumps back ${counted(falls, 'time')} within a participant's rows. ` +
        'If it starts again for each recording, these are now mixed: name the column that tells them apart with --column device=HEADER.',
    clock.kind !== 'rate' &&
      options.rate !== undefined &&
      `--rate was not used, since the times are in ${quoted(header)}.`,
    fields.participant !== undefined &&
      options.participant !== undefined &&
      `--participant was not used, since the participants are in ${quoted(layout.headers[fields.participant])}.`,
    lacksGravity &&
      known.hasGravity === undefined &&
      'The values show no gravity, and were read as accelerations without it. If that is wrong, give --gravity included or --sensor gyroscope.',
    lacksGravity &&
      known.unit === undefined &&
      'With no gravity to tell their unit by, the values were read as m/s². If they are not, give --units.',
    known.unit === undefined &&
      UNIT_WORTH[unit] !== 1 &&
      `The values were read as ${unit}, by their size. If they are not, give --units.`,
    rates.length > 1 &&
      `The samples come at several rates: about ${rates.map((rate) => Number(rate.toPrecision(2))).join(' and ')} a second.`,
    ...legacyTextNotices(blocks),
  ].filter((notice) => notice !== false);
}
