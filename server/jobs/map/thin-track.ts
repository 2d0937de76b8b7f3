/** Chooses the points that a map draws, so that its cost follows the screen and not the track. */
import { isActivityPoint, isClassified, modeOf, reasonOf, THINNED } from '../../analysis/rules/verdict.ts';
import { MAX_LINE_GAP_MS } from '../../core/gaps.ts';
import type { TrackColumns } from './track-columns.ts';

/** Up to this many points, all are drawn. */
const UNTHINNED_POINTS = 10_000;

/** Each kind of point has an allowance of its own, and is thinned evenly only if there are more. */
const ALLOWANCES = {
  /** On either side of a gap, or of the border between two stays or legs. */
  edge: 16_000,
  /** An activity point, or on either side of a change of the rules' mode. */
  change: 16_000,
  outlier: 1000,
  judgedMoving: 12_000,
  /** A whole day at the rules' usual shortest interval. */
  judgedStill: 4320,
  moving: 5000,
  still: 500,
} as const;
type Kind = keyof typeof ALLOWANCES;
const KINDS = Object.keys(ALLOWANCES) as Kind[];
const KIND = Object.fromEntries(KINDS.map((kind, index) => [kind, index])) as Record<Kind, number>;

/** A number that differs between points if they differ in mode, before or after smoothing. */
function modesOf(verdict: number): number {
  return isClassified(verdict) ? 2 * modeOf(verdict) + modeOf(reasonOf(verdict)) : -1;
}

function kindsOf(track: TrackColumns, rows: Uint32Array): Uint8Array {
  const { timeMs, verdict, groundHundredths, stay, leg, outlier } = track;
  const kinds = new Uint8Array(rows.length);
  let lastJudged = -1;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const isStill = stay[row] > 0 || (!(leg[row] > 0) && groundHundredths[row] === 0);
    const isJudged = verdict[row] > THINNED;
    if (outlier[row] === 1) kinds[i] = KIND.outlier;
    else if (isJudged) kinds[i] = isStill ? KIND.judgedStill : KIND.judgedMoving;
    else kinds[i] = isStill ? KIND.still : KIND.moving;
    if (isJudged) {
      if (isActivityPoint(verdict[row])) kinds[i] = KIND.change;
      if (lastJudged < 0 || modesOf(verdict[row]) !== modesOf(verdict[rows[lastJudged]])) {
        kinds[i] = KIND.change;
        if (lastJudged >= 0 && kinds[lastJudged] !== KIND.edge) kinds[lastJudged] = KIND.change;
      }
      lastJudged = i;
    }
    const before = rows[Math.max(i - 1, 0)];
    const isNewEpisode = !Object.is(stay[row], stay[before]) || !Object.is(leg[row], leg[before]);
    if (isNewEpisode || timeMs[row] - timeMs[before] > MAX_LINE_GAP_MS) kinds.fill(KIND.edge, i - 1, i + 1);
  }
  kinds[0] = KIND.edge;
  kinds[rows.length - 1] = KIND.edge;
  return kinds;
}

/** 1 for each of `rows` that is drawn. */
export function thinTrack(track: TrackColumns, rows: Uint32Array): Uint8Array {
  if (rows.length <= UNTHINNED_POINTS) return new Uint8Array(rows.length).fill(1);
  const kinds = kindsOf(track, rows);
  const totals = new Uint32Array(KINDS.length);
  for (const kind of kinds) totals[kind]++;
  const strides = KINDS.map((kind, index) => Math.ceil(totals[index] / ALLOWANCES[kind]));
  const seen = new Uint32Array(KINDS.length);
  return kinds.map((kind) => Number(seen[kind]++ % strides[kind] === 0));
}
