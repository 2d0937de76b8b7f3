/** The CSV files that trackintel's `read_*_csv` functions open. */
import type { Episode, Leg, Place, Purpose, Stay } from '../../analysis/diary/diary.ts';
import { type DiaryItem, idOf } from '../../analysis/diary/ids.ts';
import { type Trip, tripsOf } from '../../analysis/diary/trips.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { counted } from '../../core/wording.ts';
import { multiPointWkt, pointWkt, unbrokenLineWkt } from '../../formats/output/geometry.ts';
import type { ParticipantDiary } from '../diary/read-diaries.ts';
import { type Owned, selectDiaries } from './diary-source.ts';
import { lonLatOf, type Traced, traceWays } from './lines.ts';
import { column, type Export, encodeRecords, type RecordColumn, type TableSource } from './table-source.ts';
import { type IdFinder, TrackintelIds } from './trackintel-ids.ts';
import { positionfixTable } from './trackintel-points.ts';

type Linked<Row> = Owned<Row> & { readonly number: number; readonly findId: IdFinder };

/** Those of a participant's items that are written. */
function linked<Row>(item: DiaryItem, rows: readonly Row[], participant: string, findId: IdFinder): Linked<Row>[] {
  return rows.flatMap((row, index) =>
    findId(item, index + 1) === null ? [] : { ...row, participant, number: index + 1, findId },
  );
}

function link<Row>(
  header: string,
  item: DiaryItem,
  numberOf: (row: Linked<Row>) => number | null,
): RecordColumn<Linked<Row>> {
  return column(header, 'integer', (row) => row.findId(item, numberOf(row)));
}

function identity(item: DiaryItem): RecordColumn<Linked<unknown>>[] {
  return [
    link('id', item, (row) => row.number),
    column('user_id', 'text', (row) => row.participant),
    column('modetrail_id', 'text', (row) => idOf(row.participant, item, row.number)),
  ];
}

const TIMES: readonly RecordColumn<Episode>[] = [
  column('started_at', 'iso-time', (row) => row.startMs),
  column('finished_at', 'iso-time', (row) => row.endMs),
];

/** Never empty: pandas would take a column of empty cells for numbers, and trackintel then fails to write to it. */
const PURPOSE = column<Pick<Place, 'purpose'>>('purpose', 'text', (row) => row.purpose ?? 'other');

function linkedTable<Row>(
  item: DiaryItem,
  ownColumns: readonly RecordColumn<Linked<Row>>[],
  itemsOf: (diary: ParticipantDiary) => readonly Row[],
): (under: Export) => Promise<TableSource> {
  const columns = [...identity(item), ...ownColumns];
  return async (under: Export): Promise<TableSource> => {
    const { diaries, frame, notices } = await selectDiaries(under);
    const ids = await TrackintelIds.of(under);
    const groups = mapAhead(diaries, 1, async (diary) => {
      const { participant } = diary;
      return { participant, rows: linked(item, itemsOf(diary), participant, ids.finderFor(diary, frame)) };
    });
    return {
      columns,
      batches: encodeRecords<Linked<Row>>(columns, groups, 'csv'),
      notices: [...notices, ...ids.notices],
    };
  };
}

interface Staypoint extends Stay {
  readonly purpose: Purpose | null;
  readonly tripBefore: number | null;
  readonly tripAfter: number | null;
}

function staypointsOf(diary: ParticipantDiary): Staypoint[] {
  const trips = tripsOf(diary);
  const tripTo = new Map(trips.map((trip, index) => [trip.destinationStay, index + 1]));
  const tripFrom = new Map(trips.map((trip, index) => [trip.originStay, index + 1]));
  return diary.stays.map((stay, index) => ({
    ...stay,
    purpose: diary.places[stay.place - 1].purpose,
    tripBefore: tripTo.get(index + 1) ?? null,
    tripAfter: tripFrom.get(index + 1) ?? null,
  }));
}

const staypointTable = linkedTable<Staypoint>(
  'stay',
  [
    ...TIMES,
    // Every stay ends a trip, which is what trackintel calls an activity.
    column('is_activity', 'text', () => 'True'),
    PURPOSE,
    link<Staypoint>('location_id', 'place', (row) => row.place),
    link<Staypoint>('prev_trip_id', 'trip', (row) => row.tripBefore),
    link<Staypoint>('next_trip_id', 'trip', (row) => row.tripAfter),
    column('geom', 'text', (row) => pointWkt(lonLatOf(row))),
  ],
  staypointsOf,
);

const locationTable = linkedTable<Place>(
  'place',
  [PURPOSE, column('center', 'text', (row) => pointWkt(lonLatOf(row)))],
  ({ places }) => places,
);

const tripTable = linkedTable<Trip>(
  'trip',
  [
    ...TIMES,
    link<Trip>('origin_staypoint_id', 'stay', (row) => row.originStay),
    link<Trip>('destination_staypoint_id', 'stay', (row) => row.destinationStay),
    column('main_mode', 'text', (row) => row.mainMode),
    column('distance_m', 'integer', (row) => row.distanceM),
    column('geom', 'text', (row) => multiPointWkt([row.from, row.to].map(lonLatOf))),
  ],
  tripsOf,
);

const TRIPLEG_COLUMNS: readonly RecordColumn<Traced<Linked<Leg>>>[] = [
  ...identity('leg'),
  ...TIMES,
  link<Leg>('trip_id', 'trip', (row) => row.trip),
  column('mode', 'text', (row) => row.mode),
  column('detected_mode', 'text', (row) => row.detectedMode),
  column('confidence', 'number', (row) => row.confidence),
  column('distance_m', 'integer', (row) => row.distanceM),
  column('geom', 'text', (row) => unbrokenLineWkt(row.line)),
];

async function triplegTable(under: Export): Promise<TableSource> {
  const { frame, notices } = await selectDiaries(under);
  const ids = await TrackintelIds.of(under);
  notices.push(...ids.notices);
  let legsLeftOut = 0;
  const legsOf = (diary: ParticipantDiary): Linked<Leg>[] => {
    const legs = linked('leg', diary.legs, diary.participant, ids.finderFor(diary, frame));
    legsLeftOut += diary.legs.filter(frame.overlaps).length - legs.length;
    return legs;
  };
  async function* batches(): TableSource['batches'] {
    yield* encodeRecords(TRIPLEG_COLUMNS, traceWays(under, 'leg', legsOf), 'csv');
    if (legsLeftOut > 0)
      notices.push(`Left out ${counted(legsLeftOut, 'leg')} of no length, which trackintel cannot hold.`);
  }
  return { columns: TRIPLEG_COLUMNS, batches: batches(), notices };
}

/** The tables that trackintel has a word for, with the names of their files. */
export const TRACKINTEL_FILES = [
  { table: 'points', file: 'positionfixes.csv', open: positionfixTable },
  { table: 'stays', file: 'staypoints.csv', open: staypointTable },
  { table: 'legs', file: 'triplegs.csv', open: triplegTable },
  { table: 'trips', file: 'trips.csv', open: tripTable },
  { table: 'places', file: 'locations.csv', open: locationTable },
] as const;
