/** The lines of legs and trips, which are not stored: they are traced through the points that link to them. */
import type { Position } from '../../analysis/diary/diary.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { DIARY_RESULT } from '../../formats/chunk/diary-codec.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import { type LonLat, lineGeometry } from '../../formats/output/geometry.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import type { ParticipantDiary } from '../diary/read-diaries.ts';
import { selectChunks } from '../tracks/selection.ts';
import { streamDiaryChunks } from './diary-chunks.ts';
import { diaryTable, type Frame, type Owned, PARTICIPANT_COLUMN, selectDiaries } from './diary-source.ts';
import { type SharedTrack, streamSharedTracks } from './shared-tracks.ts';
import {
  column,
  type Export,
  encodeRecords,
  type RecordColumn,
  type Records,
  type TableSource,
} from './table-source.ts';

/** A leg or a trip. */
interface Way {
  readonly number: number;
  readonly from: Position;
  readonly to: Position;
}
type WayKind = 'leg' | 'trip';

export type Traced<Row> = Owned<Row> & { readonly line: readonly LonLat[] };

export function lonLatOf({ lon, lat }: Position): LonLat {
  return [lon, lat];
}

/** The geometry of a row, for GeoJSON alone. */
export function lineColumn<Row>(lineOf: (row: Row) => readonly LonLat[]): RecordColumn<Row> {
  return column('geometry', 'text', (row) => JSON.stringify(lineGeometry(lineOf(row))), 'geometry');
}

/** Follows one participant's ways along the track, and holds the points of only one at a time. */
class Tracer<Row extends Way> {
  readonly participant: string;
  private readonly kind: WayKind;
  private readonly ways: readonly Row[];
  private next = 0;
  private passed: LonLat[] = [];

  constructor(participant: string, kind: WayKind, ways: readonly Row[]) {
    this.participant = participant;
    this.kind = kind;
    this.ways = ways;
  }

  /** The ways that the track's next chunk completes. */
  follow({ data, result }: SelectedChunk): Records<Traced<Row>> {
    const rows: Traced<Row>[] = [];
    withTemporaryColumns(() => {
      const points = decodeTable(data, [POINT.lat, POINT.lon]);
      const links = decodeTable(result as Uint8Array);
      const [lat, lon] = [numbersOf(points, POINT.lat), numbersOf(points, POINT.lon)];
      const [numbers, isOutlier] = [numbersOf(links, DIARY_RESULT[this.kind]), numbersOf(links, DIARY_RESULT.outlier)];
      for (let row = 0; row < points.rows; row++) {
        if (isOutlier[row] === 1 || Number.isNaN(numbers[row] + lat[row] + lon[row])) continue;
        while (this.ways[this.next]?.number < numbers[row]) rows.push(this.close());
        if (this.ways[this.next]?.number === numbers[row]) this.passed.push([lon[row], lat[row]]);
      }
    });
    return { participant: this.participant, rows };
  }

  /** The ways that are left at the end of the track. */
  finish(): Records<Traced<Row>> {
    return { participant: this.participant, rows: this.ways.slice(this.next).map(() => this.close()) };
  }

  private close(): Traced<Row> {
    const way = this.ways[this.next++];
    const line = [lonLatOf(way.from), ...this.passed, lonLatOf(way.to)];
    this.passed = [];
    return { ...way, participant: this.participant, line };
  }
}

async function* traceSharedWays<Row extends Way>(
  tracks: AsyncIterable<SharedTrack>,
  kind: WayKind,
  waysOf: (diary: ParticipantDiary) => readonly Row[],
): AsyncGenerator<Records<Traced<Row>>> {
  for await (const { diary, chunks } of tracks) {
    const tracer = new Tracer(diary.participant, kind, waysOf(diary));
    for (const chunk of chunks) yield tracer.follow(chunk);
    yield tracer.finish();
  }
}

/** Gives each of the ways that `waysOf` picks its line. They must come in the order of their numbers. */
export async function* traceWays<Row extends Way>(
  under: Export,
  kind: WayKind,
  waysOf: (diary: ParticipantDiary) => readonly Row[],
): AsyncGenerator<Records<Traced<Row>>> {
  const selection = await selectChunks(under.session.db, under.dataset, under.options, 'diary');
  let tracer = new Tracer<Row>('', kind, []);
  for await (const { chunk, diary } of streamDiaryChunks(under, selection)) {
    if (chunk.participant !== tracer.participant) {
      yield tracer.finish();
      tracer = new Tracer(chunk.participant, kind, diary === undefined ? [] : waysOf(diary));
    }
    yield tracer.follow(chunk);
  }
  yield tracer.finish();
}

/** As `diaryTable`, and in GeoJSON with a line for each row. */
export function wayTable<Row extends Way>(
  kind: WayKind,
  ownColumns: readonly RecordColumn<Owned<Row>>[],
  rowsOf: (diary: ParticipantDiary, frame: Frame) => readonly Row[],
): (under: Export) => Promise<TableSource> {
  const columns: RecordColumn<Traced<Row>>[] = [PARTICIPANT_COLUMN, ...ownColumns, lineColumn((row) => row.line)];
  return async (under: Export): Promise<TableSource> => {
    if (under.format !== 'geojson') return diaryTable(ownColumns, rowsOf)(under);
    const { frame, notices } = await selectDiaries(under);
    const { share } = under.options;
    const waysOf = (diary: ParticipantDiary): readonly Row[] => rowsOf(diary, frame);
    const groups = share
      ? traceSharedWays(streamSharedTracks(under, share, notices, 'diary'), kind, waysOf)
      : traceWays(under, kind, waysOf);
    return { columns, batches: encodeRecords(columns, groups, under.format), notices };
  };
}
