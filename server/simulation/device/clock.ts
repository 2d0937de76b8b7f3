import { Random, type Range, STREAM } from '../../core/random.ts';
import { DAY_S, HOUR_S } from '../calendar.ts';
import type { Itinerary } from '../movement/itinerary.ts';
import type { Student } from '../movement/student.ts';
import type { DeviceSettings, SleepSettings } from './settings.ts';

/** Getting ready to leave shakes the device awake. */
const WAKE_BEFORE_LEAVING_S: Range = [120, 480];

function drawIntervalS({ intervals, gapsPerHour, gapS }: DeviceSettings, random: Random): number {
  let index = 0;
  for (let left = random.next(); index < intervals.length - 1 && left >= intervals[index].share; index++) {
    left -= intervals[index].share;
  }
  const intervalS = random.within(intervals[index].seconds);
  const lostS = random.chance((gapsPerHour * intervalS) / HOUR_S) ? random.within(gapS) : 0;
  return Math.max(1, Math.floor(intervalS + lostS));
}

function sleepSpells(itinerary: Itinerary, { dayS, awakeS, napS }: SleepSettings, random: Random): Range[] {
  const spells: Range[] = [];
  for (const { mode, startS, endS } of itinerary.segments) {
    if (mode !== 'stay') continue;
    const lastWakeS = endS >= DAY_S ? DAY_S : endS - random.within(WAKE_BEFORE_LEAVING_S);
    let sleepS = startS === 0 ? 0 : startS + random.within(awakeS);
    while (sleepS < lastWakeS) {
      const napEndS = Math.max(sleepS, dayS[0]) + random.within(napS);
      const wakeS = Math.min(napEndS > dayS[1] ? DAY_S : napEndS, lastWakeS);
      spells.push([sleepS, wakeS]);
      sleepS = wakeS + random.within(awakeS);
    }
  }
  return spells;
}

/** The whole seconds of the day at which the device records a point, strictly rising. */
export function sampleTimes(student: Student, day: number, itinerary: Itinerary, device: DeviceSettings): number[] {
  const random = new Random(STREAM.clock, student.seed, student.index, day);
  const spells = device.sleep ? sleepSpells(itinerary, device.sleep, random) : [];
  const times: number[] = [];
  let second = 0;
  for (const [sleepS, wakeS] of [...spells, [DAY_S, DAY_S]]) {
    for (; second < Math.min(sleepS, DAY_S); second += drawIntervalS(device, random)) times.push(second);
    second = Math.max(second, Math.ceil(wakeS));
  }
  return times;
}
