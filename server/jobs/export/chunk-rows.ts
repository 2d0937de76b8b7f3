import type { LegMode } from '../../analysis/diary/diary.ts';
import { isActivityPoint, modeOf, RULE_RESULT, RULE_TABLES, type RuleTable } from '../../analysis/rules/verdict.ts';
import { allocateIndexes, allocateValues } from '../../core/column-memory.ts';
import { PARTICIPANT, POINT } from '../../core/point-columns.ts';
import { lowerBound } from '../../core/sorting.ts';
import { constantText, numbersOf, pickRows, sliceRows, type Table } from '../../core/table.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import type { Period } from '../tracks/selection.ts';
import { withDiaryLinks } from './diary-links.ts';
import { ACTIVITY, MODE, type PointTable } from './point-columns.ts';

export interface CorrectedChunk extends SelectedChunk {
  /** With a diary's results: the modes that the user has set, by the numbers of their legs. */
  readonly correctedModes?: ReadonlyMap<number, LegMode>;
}

function membership(table: RuleTable): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, verdict) => Number(RULE_TABLES[table](verdict)));
}

/** For each table and verdict, 1 if such a point is in the table. */
const BELONGS: Readonly<Record<RuleTable, Uint8Array>> = {
  classified: membership('classified'),
  cleaned: membership('cleaned'),
};

function ruleRows(points: Table, table: RuleTable): Table {
  const belongs = BELONGS[table];
  const verdicts = numbersOf(points, RULE_RESULT.verdict);
  const rows = allocateIndexes(points.rows);
  let count = 0;
  for (let row = 0; row < verdicts.length; row++) {
    rows[count] = row;
    count += belongs[verdicts[row] | 0];
  }
  const picked = pickRows(points, rows.subarray(0, count));
  const pickedVerdicts = numbersOf(picked, RULE_RESULT.verdict);
  const modes = allocateValues(count);
  const activity = allocateValues(count);
  for (let row = 0; row < count; row++) {
    modes[row] = modeOf(pickedVerdicts[row]);
    activity[row] = Number(isActivityPoint(pickedVerdicts[row]));
  }
  return {
    rows: count,
    columns: new Map(picked.columns).set(MODE, { values: modes }).set(ACTIVITY, { values: activity }),
  };
}

/** The rows that one chunk gives to a table within a period. Only the `wanted` columns of its points are decoded. */
export function chunkRows(chunk: CorrectedChunk, table: PointTable, period: Period, wanted: readonly string[]): Table {
  const stored = decodeTable(chunk.data, wanted);
  const columns = new Map([
    ...stored.columns,
    ...(chunk.result === undefined ? [] : decodeTable(chunk.result).columns),
  ]);
  const timeMs = numbersOf(stored, POINT.time);
  const start = lowerBound(timeMs, period.fromMs ?? Number.NEGATIVE_INFINITY);
  const end = lowerBound(timeMs, period.untilMs ?? Number.POSITIVE_INFINITY);
  const points = sliceRows({ rows: stored.rows, columns }, start, end);
  const rows =
    table !== 'points'
      ? ruleRows(points, table)
      : chunk.result === undefined
        ? points
        : withDiaryLinks(points, chunk.participant, chunk.correctedModes);
  return {
    rows: rows.rows,
    columns: new Map(rows.columns).set(PARTICIPANT, constantText(chunk.participant, rows.rows)),
  };
}
