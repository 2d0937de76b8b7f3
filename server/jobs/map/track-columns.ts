import { RULE_RESULT } from '../../analysis/rules/verdict.ts';
import { POINT } from '../../core/point-columns.ts';
import { lowerBound } from '../../core/sorting.ts';
import { concatTables, numbersOf, sliceRows, type Table } from '../../core/table.ts';
import { DIARY_RESULT } from '../../formats/chunk/diary-codec.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { AnalysedChunk } from '../../store/track-chunks.ts';
import type { Period } from '../tracks/selection.ts';

const STORED_NAMES = {
  timeMs: POINT.time,
  lat: POINT.lat,
  lon: POINT.lon,
  verdict: RULE_RESULT.verdict,
  groundHundredths: RULE_RESULT.speedDistance,
  stepHundredths: RULE_RESULT.speedStep,
  stay: DIARY_RESULT.stay,
  leg: DIARY_RESULT.leg,
  outlier: DIARY_RESULT.outlier,
} as const;

/** Points beside the results of both methods. NaN is a missing value, also where a method has not run. */
export type TrackColumns = Readonly<Record<keyof typeof STORED_NAMES, Float64Array>>;

function rowsOf({ data, rules, diary }: AnalysedChunk, { fromMs, untilMs }: Period): Table {
  const wanted = Object.values(STORED_NAMES);
  const tables = [data, rules, diary].flatMap((bytes) => (bytes ? decodeTable(bytes, wanted) : []));
  const timeMs = numbersOf(tables[0], POINT.time);
  return sliceRows(
    { rows: timeMs.length, columns: new Map(tables.flatMap(({ columns }) => [...columns])) },
    lowerBound(timeMs, fromMs ?? Number.NEGATIVE_INFINITY),
    lowerBound(timeMs, untilMs ?? Number.POSITIVE_INFINITY),
  );
}

export function trackColumns(chunks: readonly AnalysedChunk[], period: Period = {}): TrackColumns {
  const table = concatTables(chunks.map((chunk) => rowsOf(chunk, period)));
  const columns = Object.entries(STORED_NAMES).map(([key, name]) => [key, numbersOf(table, name)]);
  return Object.fromEntries(columns);
}
