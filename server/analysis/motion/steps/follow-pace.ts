import { PACES } from './paces.ts';

/** The state of a frame in which nobody walks. The other states are indexes of `PACES`. */
export const AT_REST = PACES.length;

/** In units of evidence, of which a frame of plain walking gives about 0.5. */
const START_COST = 1.2;
const COST_PER_OCTAVE = 2;

const NEIGHBOUR_COSTS = PACES.slice(1).map(({ octave }, index) => COST_PER_OCTAVE * (PACES[index].octave - octave));

/**
 * The state of each frame, on the path that gathers the most evidence (Viterbi's algorithm). Starting to walk and
 * changing pace both cost some, so a chance rhythm is no walk, and a stumble or a turn does not end one.
 */
export function followPace(evidence: Float32Array): Uint8Array {
  const frames = evidence.length / PACES.length;
  const states = AT_REST + 1;
  const origins = new Uint8Array(frames * states);
  const totals = new Float64Array(states).fill(-Infinity, 0, AT_REST);
  const offer = (row: number, to: number, total: number, origin: number): void => {
    if (total <= totals[to]) return;
    totals[to] = total;
    origins[row + to] = origin;
  };
  const bestState = (): number => {
    let best = AT_REST;
    for (let pace = 0; pace < AT_REST; pace++) if (totals[pace] > totals[best]) best = pace;
    return best;
  };
  for (let frame = 0; frame < frames; frame++) {
    const row = frame * states;
    const best = bestState();
    const started = totals[AT_REST] - START_COST;
    for (let state = 0; state < states; state++) origins[row + state] = state;
    offer(row, AT_REST, totals[best], best);
    // The cost of a change adds up along the paces, so a sweep each way finds every best origin.
    for (let pace = 1; pace < AT_REST; pace++) {
      offer(row, pace, totals[pace - 1] - NEIGHBOUR_COSTS[pace - 1], origins[row + pace - 1]);
    }
    for (let pace = AT_REST - 2; pace >= 0; pace--) {
      offer(row, pace, totals[pace + 1] - NEIGHBOUR_COSTS[pace], origins[row + pace + 1]);
    }
    for (let pace = 0; pace < AT_REST; pace++) {
      offer(row, pace, started, AT_REST);
      totals[pace] += evidence[frame * PACES.length + pace];
    }
  }
  const path = new Uint8Array(frames);
  for (let frame = frames - 1, state = bestState(); frame >= 0; state = origins[frame-- * states + state]) {
    path[frame] = state;
  }
  return path;
}
