/** The columns of the tables that have a row for each point, or for some of them. */
import { RULE_RESULT, type RuleTable } from '../../analysis/rules/verdict.ts';
import { keptHeader, OPTIONAL_POINT_COLUMNS, PARTICIPANT, POINT } from '../../core/point-columns.ts';
import { DIARY_RESULT } from '../../formats/chunk/diary-codec.ts';
import type { OutputColumn } from '../../formats/output/output-format.ts';
import type { DatasetColumn } from '../../store/datasets.ts';
import { LINK } from './diary-links.ts';

export type PointTable = RuleTable | 'points';

/** Columns that are worked out from the stored verdict. */
export const MODE = 'mode';
export const ACTIVITY = 'activityPoint';

const POSITION_COLUMNS: readonly OutputColumn[] = [
  { header: 'lat', source: POINT.lat, type: 'number', role: 'lat' },
  { header: 'lon', source: POINT.lon, type: 'number', role: 'lon' },
];

const RULE_COLUMNS: readonly OutputColumn[] = [
  { header: 'nid', source: PARTICIPANT, type: 'text', role: 'participant' },
  { header: 'timestamp', source: POINT.time, type: 'epoch-seconds', role: 'time' },
  ...POSITION_COLUMNS,
  { header: 'time_step', source: RULE_RESULT.timeStep, type: 'integer' },
  { header: 'speed_step', source: RULE_RESULT.speedStep, type: 'hundredths' },
  { header: 'speed_distance', source: RULE_RESULT.speedDistance, type: 'hundredths' },
  { header: 'mode', source: MODE, type: 'integer' },
  { header: 'activityPoint', source: ACTIVITY, type: 'integer' },
];

const POINT_COLUMNS: readonly OutputColumn[] = [
  { header: 'participant', source: PARTICIPANT, type: 'text', role: 'participant' },
  { header: 'time', source: POINT.time, type: 'iso-time', role: 'time' },
  ...POSITION_COLUMNS,
];

const DIARY_COLUMNS: readonly OutputColumn[] = [
  { header: 'mode', source: LINK.mode, type: 'text' },
  ...[LINK.stay, LINK.leg, LINK.trip].map((name): OutputColumn => ({ header: name, source: name, type: 'text' })),
  { header: 'outlier', source: DIARY_RESULT.outlier, type: 'integer' },
];

/** Kept columns come last. One that has the name of a column before it gets `kept_` in front. */
export function withKept(own: readonly OutputColumn[], stored: readonly DatasetColumn[]): OutputColumn[] {
  const columns = [...own];
  for (const { name, isNumeric } of stored) {
    let header = keptHeader(name);
    if (header === undefined) continue;
    while (columns.some((column) => column.header.toLowerCase() === header?.toLowerCase())) header = `kept_${header}`;
    columns.push({ header, source: name, type: isNumeric ? 'numeric-text' : 'text' });
  }
  return columns;
}

export function columnsOf(table: PointTable, stored: readonly DatasetColumn[], hasDiary: boolean): OutputColumn[] {
  if (table !== 'points') return withKept(RULE_COLUMNS, stored);
  const optional = OPTIONAL_POINT_COLUMNS.filter((name) => stored.some((column) => column.name === name)).map(
    (name): OutputColumn => ({ header: name, source: name, type: name === POINT.label ? 'text' : 'number' }),
  );
  return withKept([...POINT_COLUMNS, ...optional, ...(hasDiary ? DIARY_COLUMNS : [])], stored);
}
