/** A thread's work: what some participants add to the aggregates. */
import { type Correction, corrected } from '../../analysis/diary/corrections.ts';
import { LEG_MODES } from '../../analysis/diary/diary.ts';
import { tripsOf } from '../../analysis/diary/trips.ts';
import { RULE_RESULT } from '../../analysis/rules/verdict.ts';
import { addTotals, noTotals, sumUpDiary, type Totals } from '../../analysis/study/cohort-totals.ts';
import { FLOW_CELLS_M, Flows, gridZoning } from '../../analysis/study/flows.ts';
import { type SteppedTile, TileSteps } from '../../analysis/study/tile-steps.ts';
import { legSteps, type Piece, ruleSteps, type StepTaker } from '../../analysis/study/travel-steps.ts';
import { countPoints } from '../../core/chunk.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { TimeZone } from '../../core/time-zone.ts';
import { DIARY_RESULT, decodeDiary } from '../../formats/chunk/diary-codec.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import type { CellFlow } from '../../store/cohort-flows.ts';
import type { ParticipantCoverage } from '../../store/cohort-participants.ts';

export interface DiaryTrack {
  readonly participantId: number;
  readonly name: string;
  readonly diary: Uint8Array;
  readonly corrections: readonly Correction[];
  readonly chunks: readonly SelectedChunk[];
}

export interface DiaryTask {
  readonly tracks: readonly DiaryTrack[];
  readonly timeZone: string;
  /** With -1, the tiles take the tracks away. */
  readonly sign: number;
}

export interface DiaryAggregates {
  readonly tiles: SteppedTile[];
  readonly flows: CellFlow[];
  readonly totals: Totals;
  readonly participants: ParticipantCoverage[];
}

const COLUMNS = [POINT.time, POINT.lat, POINT.lon];

function follow(chunks: readonly SelectedChunk[], markColumn: string, take: (piece: Piece) => void): void {
  for (const { data, result } of chunks) {
    withTemporaryColumns(() => {
      const points = decodeTable(data, COLUMNS);
      const [timeMs, lat, lon] = COLUMNS.map((name) => numbersOf(points, name));
      take({ timeMs, lat, lon, marks: numbersOf(decodeTable(result as Uint8Array, [markColumn]), markColumn) });
    });
  }
}

function tilesOf(sign: number, draw: (take: StepTaker) => void): SteppedTile[] {
  const steps = new TileSteps(sign);
  draw(steps.add.bind(steps));
  return steps.list();
}

export function aggregateRules(tracks: readonly (readonly SelectedChunk[])[]): SteppedTile[] {
  return tilesOf(1, (take) => {
    for (const chunks of tracks) follow(chunks, RULE_RESULT.verdict, ruleSteps(take));
  });
}

export function aggregateDiaries({ tracks, timeZone, sign }: DiaryTask): DiaryAggregates {
  const grids = FLOW_CELLS_M.map((cellM) => ({ cellM, flows: new Flows(gridZoning(cellM)) }));
  const totals = noTotals();
  const participants: ParticipantCoverage[] = [];
  const tiles = tilesOf(sign, (take) => {
    for (const { chunks, diary: stored, ...participant } of tracks) {
      const diary = corrected(decodeDiary(stored), participant.corrections);
      const trips = tripsOf(diary);
      const own = sumUpDiary(diary, trips, countPoints(chunks), TimeZone.named(timeZone));
      addTotals(totals, own.totals);
      participants.push({ ...participant, ...own.coverage });
      for (const { flows } of grids) flows.add(diary, trips);
      follow(chunks, DIARY_RESULT.outlier, legSteps(diary.legs, take));
    }
  });
  const flows = grids.flatMap(({ cellM, flows: counted }) =>
    counted.list().map(({ origin, destination, participants, tripsByMode }) => ({
      cellM,
      origin,
      destination,
      participants,
      modeTrips: LEG_MODES.map((mode) => tripsByMode[mode]),
    })),
  );
  return { tiles, flows, totals, participants };
}
