/** People keep to their modes: a doubtful ride by someone who mostly takes the bus is more likely a bus than a car. */
import type { Mode } from '../diary.ts';
import { MAX_EVIDENCE_S } from './smooth.ts';

/** Every mode starts with this much, so that a few trips make no habit. */
const HEAD_START_S = 1800;
/** Added to each mode's share, so that clear evidence of an unusual ride still wins. */
const OPEN_MIND = 0.05;

/** Weighs each slice's chances, in place, by how much the track has of each mode. The chance of walking stays. */
export function leanToHabits(chances: Float64Array, seconds: Float64Array, modes: readonly Mode[]): void {
  const ridden = modes.flatMap((mode, index) => (mode === 'walk' ? [] : index));
  const usualS = ridden.map((mode) => {
    let sum = HEAD_START_S;
    for (let slice = 0; slice < seconds.length; slice++) {
      sum += chances[slice * modes.length + mode] * Math.min(seconds[slice], MAX_EVIDENCE_S);
    }
    return sum;
  });
  const totalS = usualS.reduce((sum, own) => sum + own);
  const weights = usualS.map((own) => own / totalS + OPEN_MIND);
  for (let start = 0; start < chances.length; start += modes.length) {
    let before = 0;
    let after = Number.MIN_VALUE;
    for (let at = 0; at < ridden.length; at++) {
      before += chances[start + ridden[at]];
      after += chances[start + ridden[at]] * weights[at];
    }
    for (let at = 0; at < ridden.length; at++) chances[start + ridden[at]] *= (weights[at] * before) / after;
  }
}
