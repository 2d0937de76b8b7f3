/** Tables that add diaries up. A leg or trip counts in the period, day and hour in which it starts. */
import { LEG_MODES, type Leg, type Position } from '../../analysis/diary/diary.ts';
import { tripsOf } from '../../analysis/diary/trips.ts';
import { type Flow, Flows, gridZoning, type Zoning } from '../../analysis/study/flows.ts';
import { type DayPart, type Mobility, mobilityOf, partsByDay } from '../../analysis/study/mobility.ts';
import { ModalSplit, type ModeShare } from '../../analysis/study/modal-split.ts';
import { UserError } from '../../core/errors.ts';
import { DAY_MS, formatDay, HOUR_MS } from '../../core/time-zone.ts';
import { counted } from '../../core/wording.ts';
import type { ParticipantDiary } from '../diary/read-diaries.ts';
import {
  diaryTable,
  type Frame,
  type Owned,
  PARTICIPANT_COLUMN,
  positionColumns,
  rounded,
  selectDiaries,
} from './diary-source.ts';
import { lineColumn, lonLatOf } from './lines.ts';
import {
  column,
  type Export,
  encodeRecords,
  type RecordColumn,
  type Records,
  SPLIT_KEYS,
  type SplitKey,
  type TableOptions,
  type TableSource,
} from './table-source.ts';

const DEFAULT_CELL_M = 1000;
export const MIN_CELL_M = 10;

/** `hours` counts local hours since 1970, with the parts that the table is not split by set to 0. */
type SplitRow = Owned<ModeShare & { hours: number }>;

const SPLIT_KEY_COLUMNS: Readonly<Record<SplitKey, RecordColumn<SplitRow>>> = {
  participant: PARTICIPANT_COLUMN,
  day: column('day', 'text', (row) => formatDay(Math.floor(row.hours / 24))),
  hour: column('hour', 'integer', (row) => row.hours % 24),
};
const SPLIT_COLUMNS: readonly RecordColumn<SplitRow>[] = [
  column('mode', 'text', (row) => row.mode),
  column('legs', 'integer', (row) => row.legs),
  column('distance_m', 'integer', (row) => row.distanceM),
  column('duration_s', 'number', (row) => row.durationMs / 1000),
  column('leg_share', 'number', (row) => rounded(row.legShare, 6)),
  column('distance_share', 'number', (row) => rounded(row.distanceShare, 6)),
  column('time_share', 'number', (row) => rounded(row.timeShare, 6)),
];

export async function modalSplitTable(under: Export): Promise<TableSource> {
  const { by = [] } = under.options;
  const { diaries, frame, notices } = await selectDiaries(under);
  const splits = new Map<number, ModalSplit>();
  const add = (leg: Leg): void => {
    const wallMs = leg.startMs + frame.zone.offsetMsAt(leg.startMs);
    const hours =
      (by.includes('day') ? 24 * Math.floor(wallMs / DAY_MS) : 0) +
      (by.includes('hour') ? Math.floor(wallMs / HOUR_MS) % 24 : 0);
    if (!splits.has(hours)) splits.set(hours, new ModalSplit());
    splits.get(hours)?.add(leg);
  };
  const takeRows = (participant: string): Records<SplitRow> => {
    const ordered = [...splits].sort((a, b) => a[0] - b[0]);
    splits.clear();
    return {
      participant,
      rows: ordered.flatMap(([hours, split]) => split.shares().map((share) => ({ ...share, participant, hours }))),
    };
  };
  async function* groups(): AsyncGenerator<Records<SplitRow>> {
    for await (const { participant, legs } of diaries) {
      legs.filter(frame.holdsStartOf).forEach(add);
      if (by.includes('participant')) yield takeRows(participant);
    }
    yield takeRows('');
  }
  const columns = [
    ...SPLIT_KEYS.filter((key) => by.includes(key)).map((key) => SPLIT_KEY_COLUMNS[key]),
    ...SPLIT_COLUMNS,
  ];
  return { columns, batches: encodeRecords(columns, groups(), under.format), notices };
}

function centreOf({ lat, lon }: Position): Position {
  return { lat: Number(lat.toFixed(6)), lon: Number(lon.toFixed(6)) };
}

const FLOW_LINE = lineColumn<Flow>(({ origin, destination }) => [origin, destination].map(centreOf).map(lonLatOf));
const FLOW_COLUMNS: readonly RecordColumn<Flow>[] = [
  column('origin', 'text', (row) => row.origin.name),
  column('destination', 'text', (row) => row.destination.name),
  column('trips', 'integer', (row) => row.trips),
  column('participants', 'integer', (row) => row.participants),
  ...LEG_MODES.map((mode) => column<Flow>(`${mode}_trips`, 'integer', (row) => row.tripsByMode[mode])),
  ...(['origin', 'destination'] as const).flatMap((end) =>
    positionColumns<Flow>((row) => centreOf(row[end]), `${end}_`),
  ),
];

async function zoningFor({ cellM, zones, zoneName }: TableOptions): Promise<Zoning> {
  if (zones !== undefined && cellM !== undefined) throw new UserError('usage', 'Give either --cell or --zones.');
  if (zones !== undefined) return (await import('../../formats/zones.ts')).zoningOf(zones, zoneName);
  if (cellM !== undefined && cellM < MIN_CELL_M)
    throw new UserError('usage', `--cell must be at least ${MIN_CELL_M} metres.`);
  return gridZoning(cellM ?? DEFAULT_CELL_M);
}

export async function flowTable(under: Export): Promise<TableSource> {
  const flows = new Flows(await zoningFor(under.options));
  const { diaries, frame, notices } = await selectDiaries(under);
  async function* groups(): AsyncGenerator<Records<Flow>> {
    for await (const diary of diaries) flows.add(diary, tripsOf(diary).filter(frame.holdsStartOf));
    if (flows.tripsOutside > 0)
      notices.push(`Left out ${counted(flows.tripsOutside, 'trip')} with an end outside the zones.`);
    const minPeople = under.options.share?.minPeople ?? 0;
    const all = flows.list();
    const rows = all.filter(({ participants }) => participants >= minPeople);
    if (rows.length < all.length)
      notices.push(`Left out ${counted(all.length - rows.length, 'flow')} of fewer than ${minPeople} people.`);
    yield { participant: '', rows };
  }
  const columns = under.format === 'geojson' ? [...FLOW_COLUMNS, FLOW_LINE] : FLOW_COLUMNS;
  return { columns, batches: encodeRecords(columns, groups(), under.format), notices };
}

const MOBILITY_COLUMNS: readonly RecordColumn<Mobility>[] = [
  column('distance_m', 'integer', (row) => Math.round(row.distanceM)),
  column('radius_of_gyration_m', 'integer', (row) => rounded(row.radiusOfGyrationM, 0)),
  column('tracked_s', 'integer', (row) => Math.round(row.trackedMs / 1000)),
  column('coverage', 'number', (row) => rounded(row.trackedMs / row.spanMs, 6)),
];

/** The whole days that the period reaches into, and on which something was tracked. */
function trackedDays(diary: ParticipantDiary, { zone, overlaps }: Frame): [day: number, parts: DayPart[]][] {
  const isChosen = (day: number): boolean =>
    overlaps({ startMs: zone.firstInstant(day * DAY_MS), endMs: zone.firstInstant((day + 1) * DAY_MS) });
  return [...partsByDay(diary, zone)].filter(([day]) => isChosen(day));
}

export const dayTable = diaryTable<Mobility & { day: number }>(
  [column('day', 'text', (row) => formatDay(row.day)), ...MOBILITY_COLUMNS],
  (diary, frame) =>
    trackedDays(diary, frame).map(([day, parts]) => ({ day, ...mobilityOf(parts, day, day, frame.zone) })),
);

export const participantTable = diaryTable<Mobility & { firstDay: number; lastDay: number; days: number }>(
  [
    column('first_day', 'text', (row) => formatDay(row.firstDay)),
    column('last_day', 'text', (row) => formatDay(row.lastDay)),
    column('tracked_days', 'integer', (row) => row.days),
    column('daily_distance_m', 'integer', (row) => Math.round(row.distanceM / row.days)),
    ...MOBILITY_COLUMNS,
  ],
  (diary, frame) => {
    const days = trackedDays(diary, frame);
    if (days.length === 0) return [];
    const [[firstDay], [lastDay]] = [days[0], days[days.length - 1]];
    return [
      {
        firstDay,
        lastDay,
        days: days.length,
        ...mobilityOf(
          days.flatMap(([, parts]) => parts),
          firstDay,
          lastDay,
          frame.zone,
        ),
      },
    ];
  },
);
