import { toProbabilities } from '../../learn/boosting.ts';
import { Forest } from '../../learn/forest.ts';
import type { ModeDetector } from '../build-diary.ts';
import { LEG_MODES } from '../diary.ts';
import { FEATURES, FeatureWriter } from './features.ts';
import { AIR, markFlights } from './flights.ts';
import { leanToHabits } from './habits.ts';
import type { ModeModel } from './model.ts';
import { sliceTrips } from './slices.ts';
import { changeCostsOf, smoothModes } from './smooth.ts';
import { TOTAL, timelineOf, totalOf } from './totals.ts';

/** Rows of features that are held at a time. They fit the processor's cache. */
const BLOCK_ROWS = 32;

/** For each slice, the chance of each of the model's modes. */
function chancesOf(forest: Forest, classes: number, writer: FeatureWriter, slices: number): Float64Array {
  const chances = new Float64Array(slices * classes);
  const block = new Float32Array(BLOCK_ROWS * FEATURES);
  for (let first = 0; first < slices; first += BLOCK_ROWS) {
    const rows = Math.min(BLOCK_ROWS, slices - first);
    for (let row = 0; row < rows; row++) writer.write(first + row, block, row);
    forest.addLeaves(
      { values: block.subarray(0, rows * FEATURES), features: FEATURES },
      chances.subarray(first * classes),
    );
  }
  toProbabilities(chances, classes);
  return chances;
}

/** A trip of one fix shows no movement to judge by: it is a walk, with no confidence. */
export function modeDetector(model: ModeModel): ModeDetector {
  const classes = model.modes.length;
  const forest = new Forest(model.trees, classes);
  const changeCosts = changeCostsOf(model.modes);
  const modeOfClass = model.modes.map((mode) => LEG_MODES.indexOf(mode));
  return (fixes, trips) => {
    const timeline = timelineOf(fixes, sliceTrips(fixes, trips));
    const { count, firstFixes, lastFixes, tripStarts } = timeline;
    const chances = chancesOf(forest, classes, new FeatureWriter(timeline, fixes), count);
    const seconds = new Float64Array(count).map((_, slice) => totalOf(timeline, TOTAL.seconds, slice, slice + 1));
    leanToHabits(chances, seconds, model.modes);
    const modeOfSlice = new Uint8Array(count);
    const modes = new Uint8Array(fixes.timeMs.length);
    const confidences = new Float32Array(modes.length);
    for (let trip = 0; trip < trips.length; trip++) {
      const [start, end] = [tripStarts[trip], tripStarts[trip + 1]];
      const run = smoothModes(
        chances.subarray(start * classes, end * classes),
        seconds.subarray(start, end),
        changeCosts,
      );
      for (let slice = start; slice < end; slice++) modeOfSlice[slice] = modeOfClass[run[slice - start]];
      markFlights(timeline, modeOfSlice, start, end);
      for (let slice = start; slice < end; slice++) {
        const mode = modeOfSlice[slice];
        const confidence = mode === AIR ? 1 : chances[slice * classes + run[slice - start]];
        for (let fix = firstFixes[slice] + 1; fix <= lastFixes[slice]; fix++) {
          modes[fix] = mode;
          confidences[fix] = confidence;
        }
      }
    }
    return { modes, confidences };
  };
}
