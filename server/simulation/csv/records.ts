import { DAY_S, FIRST_MIDNIGHT_EPOCH_S } from '../calendar.ts';
import { type CohortOptions, deviceOf } from '../cohort.ts';
import { simulateTrack, type TrackDay } from '../track.ts';

// A row waits for its turn as eight integers: 100 million take 3.2 GB, and reading one touches one cache line.
export const PARTICIPANT = 0;
export const DAY = 1;
export const SECOND_OF_DAY = 2;
/** Both coordinates are 0 in a row with no position. */
export const LAT_MICRODEGREES = 3;
export const LON_MICRODEGREES = 4;
export const ACCURACY_M = 5;
export const STEPS = 6;
export const MODE = 7;
export const RECORD_LENGTH = 8;

function pack(participant: number, points: TrackDay, rows: number): Int32Array {
  const records = new Int32Array(rows * RECORD_LENGTH);
  const midnightEpochS = FIRST_MIDNIGHT_EPOCH_S + points.day * DAY_S;
  for (let row = 0, at = 0; row < rows; row++, at += RECORD_LENGTH) {
    records[at + PARTICIPANT] = participant;
    records[at + DAY] = points.day;
    records[at + SECOND_OF_DAY] = points.epochS[row] - midnightEpochS;
    records[at + LAT_MICRODEGREES] = Math.round(points.lat[row] * 1e6);
    records[at + LON_MICRODEGREES] = Math.round(points.lon[row] * 1e6);
    records[at + ACCURACY_M] = Math.round(points.accuracyM[row]);
    records[at + STEPS] = points.steps[row];
    records[at + MODE] = points.mode[row];
  }
  return records;
}

/** Batches of records by participant and time, each participant stopping at its limit if there is one. */
export function* recordsByParticipant(cohort: CohortOptions, rowLimits?: Uint32Array): Generator<Int32Array> {
  for (let index = 0; index < cohort.participants; index++) {
    let rowsLeft = rowLimits?.[index] ?? Number.POSITIVE_INFINITY;
    if (rowsLeft === 0) continue;
    for (const points of simulateTrack({ seed: cohort.seed, index, days: cohort.days, device: deviceOf(cohort) })) {
      const rows = Math.min(rowsLeft, points.epochS.length);
      yield pack(index, points, rows);
      rowsLeft -= rows;
      if (rowsLeft === 0) break;
    }
  }
}
