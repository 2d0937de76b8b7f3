/** What the cohort page says of one participant, and of all together. */
import { sumBy } from '../../core/sum.ts';
import { formatDay, HOUR_MS, type TimeZone } from '../../core/time-zone.ts';
import { type Diary, LEG_MODES } from '../diary/diary.ts';
import type { Trip } from '../diary/trips.ts';
import { mobilityOf, partsByDay } from './mobility.ts';
import { ModalSplit } from './modal-split.ts';

const HOURS = 24;

/** Whole numbers that add up over participants. Lists are in the order of `LEG_MODES`. */
export interface Totals {
  participants: number;
  points: number;
  days: number;
  trackedMs: number;
  spanMs: number;
  readonly modes: { legs: number; distanceM: number; durationMs: number; readonly tripsByHour: number[] }[];
}

export interface Coverage {
  readonly points: number;
  readonly firstDay: string | null;
  readonly lastDay: string | null;
  readonly days: number;
  readonly coverage: number;
  readonly trips: number;
  readonly distanceM: number;
  readonly modeDistancesM: readonly number[];
}

export function noTotals(): Totals {
  const modes = LEG_MODES.map(() => ({ legs: 0, distanceM: 0, durationMs: 0, tripsByHour: Array(HOURS).fill(0) }));
  return { participants: 0, points: 0, days: 0, trackedMs: 0, spanMs: 0, modes };
}

/** A `sign` of -1 takes `part` away. */
export function addTotals(totals: Totals, part: Totals, sign: number = 1): void {
  for (const key of ['participants', 'points', 'days', 'trackedMs', 'spanMs'] as const) totals[key] += sign * part[key];
  for (const [index, mode] of totals.modes.entries()) {
    for (const key of ['legs', 'distanceM', 'durationMs'] as const) mode[key] += sign * part.modes[index][key];
    for (let hour = 0; hour < HOURS; hour++) mode.tripsByHour[hour] += sign * part.modes[index].tripsByHour[hour];
  }
}

/** As in the exported tables, a trip or leg of one fix is left out, and a trip counts in the hour of its start. */
export function sumUpDiary(
  diary: Diary,
  trips: readonly Trip[],
  points: number,
  zone: TimeZone,
): { totals: Totals; coverage: Coverage } {
  const { modes } = noTotals();
  const split = new ModalSplit();
  for (const leg of diary.legs) split.add(leg);
  for (const { mode, legs, distanceM, durationMs } of split.shares()) {
    Object.assign(modes[LEG_MODES.indexOf(mode)], { legs, distanceM, durationMs });
  }
  const travelled = trips.filter(({ startMs, endMs }) => startMs < endMs);
  for (const { mainMode, startMs } of travelled) {
    const hour = Math.floor((startMs + zone.offsetMsAt(startMs)) / HOUR_MS) % HOURS;
    modes[LEG_MODES.indexOf(mainMode)].tripsByHour[(hour + HOURS) % HOURS]++;
  }

  const parts = partsByDay(diary, zone);
  const days = [...parts.keys()];
  const [firstDay, lastDay] = [days[0], days[days.length - 1]];
  const isSeen = days.length > 0;
  const { trackedMs, spanMs } = isSeen
    ? mobilityOf([...parts.values()].flat(), firstDay, lastDay, zone)
    : { trackedMs: 0, spanMs: 0 };
  return {
    totals: { participants: 1, points, days: days.length, trackedMs, spanMs, modes },
    coverage: {
      points,
      firstDay: isSeen ? formatDay(firstDay) : null,
      lastDay: isSeen ? formatDay(lastDay) : null,
      days: days.length,
      coverage: isSeen ? trackedMs / spanMs : 0,
      trips: travelled.length,
      distanceM: sumBy(modes, (mode) => mode.distanceM),
      modeDistancesM: modes.map((mode) => mode.distanceM),
    },
  };
}
