import { metresBetween } from '../../analysis/distance.ts';
import { isActivityPoint, isClassified, modeOf, reasonOf, THINNED, WALKING } from '../../analysis/rules/verdict.ts';
import { MAX_LINE_GAP_MS } from '../../core/gaps.ts';
import { lowerBound } from '../../core/sorting.ts';
import { orNull } from '../../core/table.ts';
import type { AnalysedChunk } from '../../store/track-chunks.ts';
import type { Period } from '../tracks/selection.ts';
import { thinTrack } from './thin-track.ts';
import { type TrackColumns, trackColumns } from './track-columns.ts';

type Outcome = 'walking' | 'transit' | 'dropped';

/** The fields are explained with the API's `Track`. */
export interface DrawnTrack {
  readonly counts: {
    readonly points: number;
    readonly positions: number;
    readonly activityPoints: number;
    readonly smoothed: Record<Outcome, number>;
    readonly unsmoothed: Record<Outcome, number>;
  };
  readonly points: {
    readonly timeMs: number[];
    readonly nth: number[];
    readonly lat: number[];
    readonly lon: number[];
    readonly groundSpeed: (number | null)[];
    readonly stepSpeed: (number | null)[];
    readonly smoothed: (Outcome | null)[];
    readonly unsmoothed: (Outcome | null)[];
    readonly isActivityPoint: boolean[];
    readonly isOutlier: boolean[];
    readonly isAfterGap: boolean[];
  };
}

function outcomeOf(verdict: number): Outcome | null {
  if (isClassified(verdict)) return modeOf(verdict) === WALKING ? 'walking' : 'transit';
  return verdict > THINNED ? 'dropped' : null;
}

function countsOf({ verdict: verdicts }: TrackColumns, positions: number): DrawnTrack['counts'] {
  const histogram = new Uint32Array(256);
  for (let row = 0; row < verdicts.length; row++) histogram[verdicts[row] || THINNED]++;
  const [smoothed, unsmoothed] = [0, 1].map(() => ({ walking: 0, transit: 0, dropped: 0 }));
  let activityPoints = 0;
  histogram.forEach((points, verdict) => {
    const [after, before] = [outcomeOf(verdict), outcomeOf(reasonOf(verdict))];
    if (after !== null) smoothed[after] += points;
    if (before !== null) unsmoothed[before] += points;
    if (isActivityPoint(verdict)) activityPoints += points;
  });
  return { points: verdicts.length, positions, activityPoints, smoothed, unsmoothed };
}

function rowsWithPosition({ lat }: TrackColumns): Uint32Array {
  const rows = new Uint32Array(lat.length);
  let count = 0;
  for (let row = 0; row < lat.length; row++) if (!Number.isNaN(lat[row])) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The rules' own speed. Where they measured none, as on a sparse track, that from the position `before`. */
function groundSpeedAt(track: TrackColumns, row: number, before: number): number | null {
  const { timeMs, lat, lon, verdict, groundHundredths, outlier } = track;
  if (verdict[row] === THINNED || groundHundredths[row] >= 0) return orNull(groundHundredths[row] / 100);
  const elapsedMs = timeMs[row] - timeMs[before];
  if (elapsedMs < 1000 || elapsedMs > MAX_LINE_GAP_MS || outlier[before] === 1) return null;
  return Math.round((100_000 * metresBetween(lat[before], lon[before], lat[row], lon[row])) / elapsedMs) / 100;
}

/** A thread's work for the map of one participant. */
export function drawTrack(task: { readonly chunks: readonly AnalysedChunk[]; readonly period: Period }): DrawnTrack {
  const track = trackColumns(task.chunks, task.period);
  const { timeMs, lat, lon, verdict, stepHundredths, outlier } = track;
  const rows = rowsWithPosition(track);
  const isDrawn = thinTrack(track, rows);
  const drawn: { row: number; before: number; isAfterGap: boolean }[] = [];
  for (let i = 0, isAfterGap = false; i < rows.length; i++) {
    const before = rows[Math.max(i - 1, 0)];
    isAfterGap ||= timeMs[rows[i]] - timeMs[before] > MAX_LINE_GAP_MS;
    if (isDrawn[i] === 0) continue;
    drawn.push({ row: rows[i], before, isAfterGap });
    isAfterGap = false;
  }
  const column = <Value>(valueAt: (row: number) => Value): Value[] => drawn.map(({ row }) => valueAt(row));
  return {
    counts: countsOf(track, rows.length),
    points: {
      timeMs: column((row) => timeMs[row]),
      nth: column((row) => row - lowerBound(timeMs, timeMs[row])),
      lat: column((row) => lat[row]),
      lon: column((row) => lon[row]),
      groundSpeed: drawn.map(({ row, before }) => groundSpeedAt(track, row, before)),
      stepSpeed: column((row) => orNull(stepHundredths[row] / 100)),
      smoothed: column((row) => outcomeOf(verdict[row])),
      unsmoothed: column((row) => outcomeOf(reasonOf(verdict[row]))),
      isActivityPoint: column((row) => isActivityPoint(verdict[row])),
      isOutlier: column((row) => outlier[row] === 1),
      isAfterGap: drawn.map(({ isAfterGap }) => isAfterGap),
    },
  };
}
