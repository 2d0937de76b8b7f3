import { sumOf } from '../core/sum.ts';
import { sampleTimes } from './device/clock.ts';
import { type DeviceSettings, GPS_LOGGER, WIFI_SENSOR } from './device/settings.ts';
import { planDay } from './movement/day-plan.ts';
import { createStudent } from './movement/student.ts';

export const ROW_ORDERS = ['participant', 'time', 'shuffled'] as const;
export const FIRST_PARTICIPANT_ID = 500_001;
export const MAX_DAYS = 200_000;
const MAX_PARTICIPANTS = 10_000_000;

export interface CohortOptions {
  seed: number;
  participants: number;
  days: number;
  /** Ends the study early, at exactly this many rows. Its last day is cut short for everyone alike. */
  maxRows?: number;
  /** Defaults to `participant`. Every order holds the same rows. */
  order?: (typeof ROW_ORDERS)[number];
  /** Adds the true mode as a 20th column, `label`, which is empty for stays. */
  withLabel?: boolean;
  /** Instead of the wearable sensor, a GPS logger that records round the clock at this interval. */
  intervalS?: number;
}

function checkInteger(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${value}`);
  }
}

export function checkCohort({
  seed,
  participants,
  days,
  maxRows = 0,
  intervalS = 1,
  order = 'participant',
}: CohortOptions): void {
  checkInteger('seed', seed, 0, 2 ** 32 - 1);
  checkInteger('participants', participants, 1, MAX_PARTICIPANTS);
  checkInteger('days', days, 1, MAX_DAYS);
  checkInteger('maxRows', maxRows, 0, Number.MAX_SAFE_INTEGER);
  checkInteger('intervalS', intervalS, 1, 3600);
  if (!ROW_ORDERS.includes(order)) throw new RangeError(`order must be one of ${ROW_ORDERS.join(', ')}, not ${order}`);
}

export function deviceOf({ intervalS }: CohortOptions): DeviceSettings {
  if (intervalS === undefined) return WIFI_SENSOR;
  return { ...GPS_LOGGER, intervals: [{ share: 1, seconds: [intervalS, intervalS] }] };
}

function rowsOnDay(cohort: CohortOptions, index: number, day: number): number {
  const student = createStudent(cohort.seed, index);
  return sampleTimes(student, day, planDay(student, day), deviceOf(cohort)).length;
}

/** How many of its first rows each participant gives to the file. */
export function rowsPerParticipant(cohort: CohortOptions): Uint32Array {
  const { participants, days, maxRows } = cohort;
  const counts = new Uint32Array(participants);
  let rowsLeft = maxRows ?? Number.POSITIVE_INFINITY;
  for (let day = 0; day < days && rowsLeft > 0; day++) {
    const today = counts.map((_, index) => rowsOnDay(cohort, index, day));
    let onOffer = sumOf(today);
    for (const [index, rows] of today.entries()) {
      const taken = rowsLeft >= onOffer ? rows : Math.round((rows * rowsLeft) / onOffer);
      counts[index] += taken;
      rowsLeft -= taken;
      onOffer -= rows;
    }
  }
  return counts;
}

/** The fewest participants who record at least this many rows in the cohort's days. */
export function participantsForRows(cohort: CohortOptions, rows: number): number {
  let participants = 0;
  for (let total = 0; total < rows; participants++) {
    for (let day = 0; day < cohort.days && total < rows; day++) total += rowsOnDay(cohort, participants, day);
  }
  return participants;
}
