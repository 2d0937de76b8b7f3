/** The tables of stays, places, trips, legs and corrections. A row is in a period if any of it is. */
import { appliesTo, type Correction } from '../../analysis/diary/corrections.ts';
import type { Episode, Leg, Place, Purpose, Stay } from '../../analysis/diary/diary.ts';
import { type DiaryItem, idOf } from '../../analysis/diary/ids.ts';
import { type Trip, tripsOf } from '../../analysis/diary/trips.ts';
import { diaryTable, type Frame, type Owned, positionColumns } from './diary-source.ts';
import { wayTable } from './lines.ts';
import { column, type RecordColumn } from './table-source.ts';

type Numbered<Row> = Row & { readonly number: number };

function numbered<Row>(rows: readonly Row[]): Numbered<Row>[] {
  return rows.map((row, index) => ({ ...row, number: index + 1 }));
}

function idColumn<Row>(
  item: DiaryItem,
  numberOf: (row: Row) => number | null,
  prefix: string = '',
): RecordColumn<Owned<Row>> {
  return column(`${prefix}${item}_id`, 'text', (row) => {
    const number = numberOf(row);
    return number === null ? null : idOf(row.participant, item, number);
  });
}

const TIMES: readonly RecordColumn<Pick<Episode, 'startMs' | 'endMs'>>[] = [
  column('start_time', 'iso-time', (row) => row.startMs),
  column('end_time', 'iso-time', (row) => row.endMs),
  column('duration_s', 'number', (row) => (row.endMs - row.startMs) / 1000),
];
const DISTANCE: RecordColumn<Leg | Trip> = column('distance_m', 'integer', (row) => row.distanceM);
const ENDS = [
  ...positionColumns<Leg | Trip>((row) => row.from, 'start_'),
  ...positionColumns<Leg | Trip>((row) => row.to, 'end_'),
];
const POINTS: RecordColumn<Episode> = column('points', 'integer', (row) => row.points);

export const stayTable = diaryTable<Numbered<Stay> & { purpose: Purpose | null }>(
  [
    idColumn('stay', (row) => row.number),
    idColumn('place', (row) => row.place),
    column('purpose', 'text', (row) => row.purpose),
    ...TIMES,
    ...positionColumns<Stay>((row) => row),
    POINTS,
  ],
  ({ stays, places }, frame) =>
    numbered(stays)
      .filter(frame.overlaps)
      .map((stay) => ({ ...stay, purpose: places[stay.place - 1].purpose })),
);

function visitedPlaces(
  places: readonly Place[],
  stays: readonly Stay[],
  frame: Frame,
): (Numbered<Place> & { stays: number; ms: number })[] {
  const rows = numbered(places).map((place) => ({ ...place, stays: 0, ms: 0 }));
  for (const { place, startMs, endMs } of stays.filter(frame.overlaps)) {
    rows[place - 1].stays++;
    rows[place - 1].ms += endMs - startMs;
  }
  return rows.filter((row) => row.stays > 0);
}

export const placeTable = diaryTable<ReturnType<typeof visitedPlaces>[number]>(
  [
    idColumn('place', (row) => row.number),
    column('purpose', 'text', (row) => row.purpose),
    ...positionColumns<Place>((row) => row),
    column('stays', 'integer', (row) => row.stays),
    column('duration_s', 'number', (row) => row.ms / 1000),
  ],
  ({ places, stays }, frame) => visitedPlaces(places, stays, frame),
);

export const tripTable = wayTable<Numbered<Trip>>(
  'trip',
  [
    idColumn('trip', (row) => row.number),
    ...TIMES,
    DISTANCE,
    column('main_mode', 'text', (row) => row.mainMode),
    column('legs', 'integer', (row) => row.legs.length),
    idColumn('stay', (row) => row.originStay, 'origin_'),
    idColumn('stay', (row) => row.destinationStay, 'destination_'),
    ...ENDS,
    POINTS,
  ],
  (diary, frame) => numbered(tripsOf(diary)).filter(frame.overlaps),
);

export const legTable = wayTable<Numbered<Leg>>(
  'leg',
  [
    idColumn('leg', (row) => row.number),
    idColumn('trip', (row) => row.trip),
    ...TIMES,
    DISTANCE,
    column('mode', 'text', (row) => row.mode),
    column('detected_mode', 'text', (row) => row.detectedMode),
    column('confidence', 'number', (row) => row.confidence),
    ...ENDS,
    POINTS,
  ],
  ({ legs }, frame) => numbered(legs).filter(frame.overlaps),
);

export const correctionTable = diaryTable<Correction & { legs: number }>(
  [...TIMES, column('mode', 'text', (row) => row.mode), column('legs', 'integer', (row) => row.legs)],
  ({ corrections, legs }, frame) =>
    corrections
      .filter(frame.overlaps)
      .map((correction) => ({ ...correction, legs: legs.filter((leg) => appliesTo(correction, leg)).length }))
      .sort((a, b) => a.startMs - b.startMs),
);
