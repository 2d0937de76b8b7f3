import type { Random } from '../../core/random.ts';
import { DAY_S } from '../calendar.ts';
import { distanceM } from '../city/plane.ts';
import type { Itinerary, Segment, TrueMode } from '../movement/itinerary.ts';

/** Steps counted without walking anywhere come in bursts: moving about a room, pedalling, a jolt. */
const STRAY_STEPS: Record<TrueMode, { readonly burstsPerS: number; readonly largestBurst: number }> = {
  stay: { burstsPerS: 0.004, largestBurst: 24 },
  walk: { burstsPerS: 0, largestBurst: 0 },
  bike: { burstsPerS: 0.2, largestBurst: 4 },
  bus: { burstsPerS: 0.015, largestBurst: 4 },
  car: { burstsPerS: 0.006, largestBurst: 2 },
  rail: { burstsPerS: 0.008, largestBurst: 4 },
};

/** A running step count. It keeps counting while the device records nothing. */
export class Pedometer {
  private readonly strideM: number;
  private readonly resetsPerDay: number;
  private readonly random: Random;
  private segments: readonly Segment[] = [];
  private segmentIndex = 0;
  private nowS = 0;
  private total = 0;
  private untilResetS = 0;
  /** Counts down by the expected number of bursts, so that bursts form a Poisson process. */
  private untilBurst = 1;

  constructor(strideM: number, resetsPerDay: number, random: Random) {
    this.strideM = strideM;
    this.resetsPerDay = resetsPerDay;
    this.random = random;
    this.reset();
  }

  startDay(itinerary: Itinerary): void {
    this.segments = itinerary.segments;
    this.segmentIndex = 0;
    this.nowS = 0;
  }

  /** Within a day, times must rise. */
  readAt(secondOfDay: number): number {
    this.untilResetS -= secondOfDay - this.nowS;
    while (this.nowS < secondOfDay) {
      const segment = this.segments[this.segmentIndex];
      const untilS = Math.min(segment.endS, secondOfDay);
      this.count(segment, untilS - this.nowS);
      this.nowS = untilS;
      if (untilS === segment.endS) this.segmentIndex++;
    }
    if (this.untilResetS < 0) this.reset();
    return Math.floor(this.total);
  }

  private count({ mode, from, to, startS, endS }: Segment, durationS: number): void {
    if (durationS === 0) return;
    if (mode === 'walk') this.total += (distanceM(from, to) * durationS) / (endS - startS) / this.strideM;
    const { burstsPerS, largestBurst } = STRAY_STEPS[mode];
    for (this.untilBurst -= burstsPerS * durationS; this.untilBurst < 0; this.untilBurst += this.exponential()) {
      this.total += 1 + this.random.below(largestBurst);
    }
  }

  private reset(): void {
    this.total = 0;
    this.untilResetS = (this.exponential() * DAY_S) / this.resetsPerDay;
  }

  private exponential(): number {
    return -Math.log(1 - this.random.next());
  }
}
