/** Holds the layout that a file was read with against what the whole file then showed. */

import { UserError } from '../../core/errors.ts';
import { PARTICIPANT, POINT } from '../../core/point-columns.ts';
import { sumBy } from '../../core/sum.ts';
import { numbersOf, type Table } from '../../core/table.ts';
import { MINUTE_MS } from '../../core/time-zone.ts';
import { formatPercent, quoted } from '../../core/wording.ts';
import { legacyTextNotices } from '../csv/text-reader.ts';
import { settleDateOrder, timeNotices } from '../csv/time-settling.ts';
import type { NamedColumns } from './choose-fields.ts';
import { namedColumns, type PointLayout, type ReadOptions, type StepCounting } from './layout.ts';
import type { PointRows } from './read-points.ts';

/** How often a step count rose and fell between points of one participant that are close in time. */
export interface StepEvidence {
  readonly rises: number;
  readonly falls: number;
}

export interface BlockEvidence extends Pick<PointRows, 'time' | 'position' | 'legacyText'> {
  readonly steps: StepEvidence;
}

/** Further apart, a daily reset of the counter could lie between many pairs. */
const NEIGHBOUR_MS = 10 * MINUTE_MS;
const MIN_STEP_CHANGES = 20;
/** Counts for each row fall as often as they rise. A total falls only when it is reset. */
const PER_ROW_FALL_SHARE = 0.4;
const TOTAL_FALL_SHARE = 0.25;
/** Enough to tell the two apart, so the rest of a block need not be looked at. */
const ENOUGH_STEP_CHANGES = 2000;

/** `rows` lists the rows of one participant after the other. Neighbours may stand in either order of time. */
export function stepEvidenceOf(points: Table, rows: Uint32Array): StepEvidence {
  const steps = points.columns.get(POINT.steps)?.values ?? [];
  const timeMs = numbersOf(points, POINT.time);
  const participants = numbersOf(points, PARTICIPANT);
  let rises = 0;
  let falls = 0;
  for (let i = 1; i < steps.length && rises + falls < ENOUGH_STEP_CHANGES; i++) {
    const row = rows[i];
    const before = rows[i - 1];
    const elapsedMs = timeMs[row] - timeMs[before];
    if (participants[row] !== participants[before] || Math.abs(elapsedMs) > NEIGHBOUR_MS) continue;
    const trend = (steps[row] - steps[before]) * elapsedMs;
    if (trend > 0) rises++;
    else if (trend < 0) falls++;
  }
  return { rises, falls };
}

function settleSteps(layout: PointLayout, blocks: readonly BlockEvidence[]): StepCounting | undefined {
  const falls = sumBy(blocks, ({ steps }) => steps.falls);
  const changes = falls + sumBy(blocks, ({ steps }) => steps.rises);
  if (changes < MIN_STEP_CHANGES || falls <= TOTAL_FALL_SHARE * changes) return undefined;
  if (falls >= PER_ROW_FALL_SHARE * changes) return 'per-row';
  throw new UserError(
    'bad-input',
    `${quoted(layout.headers[layout.fields.steps as number])} falls in ${formatPercent(falls, changes)} of its changes: ` +
      'too often for a running total, too seldom for a count per row. Give --steps total or --steps per-row.',
  );
}

function isSwapped(blocks: readonly BlockEvidence[], columns: NamedColumns): boolean {
  if (columns.lat !== undefined || columns.lon !== undefined) return false;
  const fitSwapped = sumBy(blocks, ({ position }) => position.fitSwapped);
  const fitAsRead = sumBy(blocks, ({ position }) => position.fitAsRead);
  return fitSwapped > sumBy(blocks, ({ position }) => position.positions) / 2 && fitAsRead <= 0.01 * fitSwapped;
}

/** The layout to read the file with again, or undefined if this one holds. Throws if the file leaves it open. */
export function reviseLayout(
  layout: PointLayout,
  blocks: readonly BlockEvidence[],
  options: ReadOptions,
): PointLayout | undefined {
  const swaps = !layout.isSwapped && isSwapped(blocks, namedColumns(layout.headers, options));
  const dateOrder = layout.time.dateOrder ?? settleDateOrder(blocks.map(({ time }) => time));
  if (swaps || (dateOrder === 'mdy' && layout.time.dateOrder === undefined)) {
    return { ...layout, isSwapped: layout.isSwapped || swaps, time: { ...layout.time, dateOrder } };
  }
  // Only now: rows that were rejected or misdated say nothing about steps.
  const steps = layout.steps ?? settleSteps(layout, blocks);
  return steps === layout.steps ? undefined : { ...layout, steps };
}

/** What was assumed or corrected in a file, as sentences that are the same for files that are alike. */
export function layoutNotices(layout: PointLayout, blocks: readonly BlockEvidence[], options: ReadOptions): string[] {
  const { headers, fields, time } = layout;
  return [
    ...timeNotices(
      headers[fields.time],
      time,
      blocks.map((block) => block.time),
      options.dateOrder,
    ),
    layout.isSwapped && 'Latitude and longitude were swapped back: most latitudes were beyond 90 degrees.',
    layout.steps === 'per-row' &&
      options.steps === undefined &&
      fields.steps !== undefined &&
      `${quoted(headers[fields.steps])} is no running total, and was read as the steps since the row before.`,
    ...legacyTextNotices(blocks),
  ].filter((notice) => notice !== false);
}
