/** Turns the chances of each slice's modes into one run of modes for a trip, with no tiny legs. */
import type { Mode } from '../diary.ts';

/** What a change of mode costs, in seconds of certainty. People walk between two vehicles, if only a little. */
const WALK_CHANGE_S = 40;
const VEHICLE_CHANGE_S = 200;
/** A long hop is one observation, however long it took. */
export const MAX_EVIDENCE_S = 60;
const MIN_LEG_S = 45;

/** For each pair of the modes. */
export function changeCostsOf(modes: readonly Mode[]): number[][] {
  return modes.map((from) =>
    modes.map((to) => (from === to ? 0 : from === 'walk' || to === 'walk' ? WALK_CHANGE_S : VEHICLE_CHANGE_S)),
  );
}

/** Viterbi's algorithm, for the run with the most time expected to be right, less the cost of its changes. */
function bestRun(chances: Float64Array, seconds: Float64Array, changeCosts: readonly number[][]): Uint8Array {
  const modes = changeCosts.length;
  const cameFrom = new Uint8Array(chances.length);
  let scores = changeCosts.map(() => 0);
  let nextScores = scores.slice();
  for (let slice = 0; slice < seconds.length; slice++) {
    for (let mode = 0; mode < modes; mode++) {
      const costs = changeCosts[mode];
      let best = mode;
      for (let from = 0; from < modes; from++) if (scores[from] - costs[from] > scores[best] - costs[best]) best = from;
      cameFrom[slice * modes + mode] = best;
      nextScores[mode] =
        scores[best] - costs[best] + chances[slice * modes + mode] * Math.min(seconds[slice], MAX_EVIDENCE_S);
    }
    [scores, nextScores] = [nextScores, scores];
  }
  const run = new Uint8Array(seconds.length);
  for (let slice = run.length - 1, mode = scores.indexOf(Math.max(...scores)); slice >= 0; slice--) {
    run[slice] = mode;
    mode = cameFrom[slice * modes + mode];
  }
  return run;
}

/** A tiny leg joins the one before it, or at the start of the trip the one after. */
function absorbTinyLegs(run: Uint8Array, seconds: Float64Array): void {
  for (let start = 0, slice = 0, legS = 0; slice < run.length; slice++) {
    legS += seconds[slice];
    if (run[slice + 1] === run[slice]) continue;
    if (legS < MIN_LEG_S && start === 0 && slice + 1 < run.length) {
      run.fill(run[slice + 1], 0, slice + 1);
      continue;
    }
    if (legS < MIN_LEG_S && start > 0) run.fill(run[start - 1], start, slice + 1);
    if (run[slice + 1] === run[slice]) continue;
    start = slice + 1;
    legS = 0;
  }
}

/** For each slice of one trip, the index of its mode among those of `changeCosts`. */
export function smoothModes(
  chances: Float64Array,
  seconds: Float64Array,
  changeCosts: readonly number[][],
): Uint8Array {
  const run = bestRun(chances, seconds, changeCosts);
  absorbTinyLegs(run, seconds);
  return run;
}
