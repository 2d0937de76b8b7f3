import { metresBetween } from '../../analysis/distance.ts';
import type { Evidence } from '../../analysis/rules/explain.ts';
import { NO_POSITION, reasonOf, STILL_WALKING, THINNED } from '../../analysis/rules/verdict.ts';
import { lowerBound } from '../../core/sorting.ts';
import type { AnalysedChunk } from '../../store/track-chunks.ts';
import { trackColumns } from './track-columns.ts';

export interface PointTask {
  /** The point's chunk, and those around it. */
  readonly chunks: readonly AnalysedChunk[];
  readonly timeMs: number;
  readonly nth: number;
}

/** NaN is a missing value. */
export interface InspectedPoint extends Evidence {
  readonly stay: number;
  readonly leg: number;
  readonly isOutlier: boolean;
}

/** A thread's work for one point: all that is stored about it. Null if there is no such point. */
export function inspectPoint({ chunks, timeMs, nth }: PointTask): InspectedPoint | null {
  const track = trackColumns(chunks);
  const { lat, lon, verdict, stepHundredths } = track;
  const row = lowerBound(track.timeMs, timeMs) + nth;
  if (track.timeMs[row] !== timeMs) return null;
  const isThinned = verdict.includes(THINNED);
  const before = verdict.findLastIndex(
    (other, at) => at < row && other !== THINNED && !(isThinned && other === NO_POSITION && Number.isNaN(lat[at])),
  );
  const nextStatic = verdict.findIndex(
    (other, at) => at > row && reasonOf(other) === STILL_WALKING && !(stepHundredths[at] > 0),
  );
  return {
    verdict: verdict[row],
    intervalS: Math.trunc((timeMs - track.timeMs[before]) / 1000),
    groundSpeed: track.groundHundredths[row] / 100,
    stepSpeed: stepHundredths[row] / 100,
    nextStaticM: nextStatic < 0 ? Number.NaN : metresBetween(lat[row], lon[row], lat[nextStatic], lon[nextStatic]),
    stay: track.stay[row],
    leg: track.leg[row],
    isOutlier: track.outlier[row] === 1,
  };
}
