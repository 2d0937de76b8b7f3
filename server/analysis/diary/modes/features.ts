/** What the model sees of a slice: the same statistics over windows of several lengths. None tells where or when. */
import type { Fixes } from '../fixes.ts';
import { BAND_TOPS_MPS, type Timeline, TOTAL, TOTALS } from './totals.ts';
import { betweenSlowSpells, byTime, type WindowFinder, type Windows } from './windows.ts';

/** In the order in which `writeBrief` and `writeRest` write them. */
const BRIEF = ['speed', 'cruise', 'directness', 'resting', 'acceleration', 'swerve', 'hop', 'seconds', 'cadence'];
const FULL = [
  ...BRIEF,
  ...['top', 'moving', 'evenness', 'unseen', 'unseenSpeed', 'punch', 'jerk', 'hard', 'steady', 'surging'],
  ...['turning', 'corners', 'straight', 'slowdowns', 'peak', 'briefHalts', 'middlingHalts', 'longHalts', 'dwell'],
  ...['briskAcceleration', 'briskJerk', 'briskTurning', 'pull', 'gainPerSlowdown'],
  ...BAND_TOPS_MPS.slice(1).map((mps) => `above${mps}`),
];

const WINDOWS: readonly (readonly [name: string, statistics: readonly string[], find: WindowFinder])[] = [
  ['slice', BRIEF, byTime(0, 0)],
  ['1min', BRIEF, byTime(30, 30)],
  ['last1min', BRIEF, byTime(70, 0)],
  ['next1min', BRIEF, byTime(0, 70)],
  ['last4min', BRIEF, byTime(240, 0)],
  ['next4min', BRIEF, byTime(0, 240)],
  ['3min', FULL, byTime(90, 90)],
  ['10min', FULL, byTime(300, 300)],
  ['30min', FULL, byTime(900, 900)],
  ['run', BRIEF, betweenSlowSpells(2.5, 0, 0)],
  ['ride', FULL, betweenSlowSpells(2.5, 60, 60)],
];

export const FEATURE_NAMES = WINDOWS.flatMap(([window, statistics]) => statistics.map((name) => `${window}.${name}`));
export const FEATURES = FEATURE_NAMES.length;
/** The features that need a pedometer. */
export const STEP_FEATURES = FEATURE_NAMES.flatMap((name, feature) => (name.endsWith('.cadence') ? feature : []));

/** Zero over zero is NaN, a missing value, as it should be: a window with no slowdown has no peak before one. */
function writeBrief(sums: Float64Array, row: Float32Array, start: number): void {
  const seconds = sums[TOTAL.seconds];
  const metres = sums[TOTAL.metres];
  const movingS = seconds - sums[TOTAL.bands] + 1;
  let at = start;
  row[at++] = metres / seconds;
  row[at++] = sums[TOTAL.speed] / metres;
  row[at++] = Math.sqrt(sums[TOTAL.eastM] * sums[TOTAL.eastM] + sums[TOTAL.northM] * sums[TOTAL.northM]) / metres;
  row[at++] = sums[TOTAL.bands] / seconds;
  row[at++] = sums[TOTAL.speedChange] / movingS;
  row[at++] = sums[TOTAL.swerve] / metres;
  row[at++] = sums[TOTAL.hopSeconds] / metres;
  row[at++] = seconds;
  row[at++] = sums[TOTAL.steps] / sums[TOTAL.stepSeconds];
}

function writeRest(sums: Float64Array, row: Float32Array, start: number): void {
  const seconds = sums[TOTAL.seconds];
  const metres = sums[TOTAL.metres];
  const perMetre = 1 / (metres + 1);
  const movingS = seconds - sums[TOTAL.bands] + 1;
  const topMps = Math.cbrt(sums[TOTAL.speedCubed] * perMetre);
  let at = start;
  row[at++] = topMps;
  row[at++] = metres / movingS;
  row[at++] = metres / movingS / (topMps + 0.1);
  row[at++] = sums[TOTAL.unseenMetres] * perMetre;
  row[at++] = sums[TOTAL.unseenMetres] / sums[TOTAL.unseenSeconds];
  row[at++] = sums[TOTAL.speedChangeSquared] / sums[TOTAL.speedChange];
  row[at++] = sums[TOTAL.jerk] / sums[TOTAL.speedChange];
  row[at++] = sums[TOTAL.hardSeconds] / movingS;
  row[at++] = sums[TOTAL.steadyMetres] * perMetre;
  row[at++] = sums[TOTAL.speedChange] * perMetre;
  row[at++] = sums[TOTAL.turning] / movingS;
  row[at++] = sums[TOTAL.sharpTurns] * perMetre;
  row[at++] = sums[TOTAL.straightMetres] * perMetre;
  row[at++] = sums[TOTAL.slowdowns] * perMetre;
  row[at++] = sums[TOTAL.peaks] / sums[TOTAL.slowdowns];
  row[at++] = sums[TOTAL.briefHalts] * perMetre;
  row[at++] = sums[TOTAL.middlingHalts] * perMetre;
  row[at++] = sums[TOTAL.longHalts] * perMetre;
  row[at++] = sums[TOTAL.bands] / (sums[TOTAL.briefHalts] + sums[TOTAL.middlingHalts] + sums[TOTAL.longHalts] + 1);
  row[at++] = sums[TOTAL.briskSpeedChange] / sums[TOTAL.briskSeconds];
  row[at++] = sums[TOTAL.briskJerk] / sums[TOTAL.briskSeconds];
  row[at++] = sums[TOTAL.briskTurning] / sums[TOTAL.briskSeconds];
  row[at++] = sums[TOTAL.pull] / sums[TOTAL.speedGain];
  row[at++] = sums[TOTAL.speedGain] / (sums[TOTAL.slowdowns] + 1) / (topMps + 0.1);
  for (let band = BAND_TOPS_MPS.length, aboveS = 0; band > 1; band--) {
    aboveS += sums[TOTAL.bands + band];
    row[at + band - 2] = aboveS / movingS;
  }
}

/** Writes rows of features on demand, since those of a whole track would take much memory. */
export class FeatureWriter {
  private readonly totals: Float64Array;
  private readonly windows: readonly Windows[];
  private readonly sums = new Float64Array(TOTALS);

  constructor(timeline: Timeline, fixes: Fixes) {
    this.totals = timeline.totals;
    this.windows = WINDOWS.map(([, , find]) => find(timeline, fixes));
  }

  write(slice: number, rows: Float32Array, row: number): void {
    const { totals, windows, sums } = this;
    for (let window = 0, at = row * FEATURES; window < windows.length; window++) {
      const statistics = WINDOWS[window][1];
      const from = windows[window].starts[slice] * TOTALS;
      const to = windows[window].ends[slice] * TOTALS;
      for (let total = 0; total < TOTALS; total++) sums[total] = totals[to + total] - totals[from + total];
      writeBrief(sums, rows, at);
      if (statistics === FULL) writeRest(sums, rows, at + BRIEF.length);
      at += statistics.length;
    }
  }
}
