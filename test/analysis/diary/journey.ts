import { readFileSync } from 'node:fs';
import { buildDiary, type ModeDetector } from '../../../server/analysis/diary/build-diary.ts';
import { modeDetector } from '../../../server/analysis/diary/modes/detect-modes.ts';
import { parseModeModel } from '../../../server/analysis/diary/modes/model.ts';
import { type DiaryParameters, diaryParameters } from '../../../server/analysis/diary/parameters.ts';
import { wrapLongitude } from '../../../server/analysis/distance.ts';
import { packagePath } from '../../../server/core/paths.ts';
import { TimeZone } from '../../../server/core/time-zone.ts';

export const METRES_PER_DEGREE = 111_195;
/** Monday 11 July 2016, midnight in Singapore. */
export const MONDAY_MS = Date.UTC(2016, 6, 10, 16);

const shippedDetector = modeDetector(parseModeModel(readFileSync(packagePath('models', 'travel-modes.json'), 'utf8')));

/** A synthetic track near the equator, told step by step. It sets out to the east. */
export class Journey {
  readonly points: { timeMs: number; lat: number; lon: number }[] = [];
  private seed = 1;
  private lat = 1.3;
  private heading = 0;

  constructor(
    private timeMs = MONDAY_MS + 8 * 3_600_000,
    private lon = 103.8,
    private readonly intervalS = 10,
    private readonly noiseM = 0,
  ) {}

  private noise() {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return ((2 * this.seed) / 2_147_483_647 - 1) * (this.noiseM / METRES_PER_DEGREE);
  }

  move(minutes: number, speedMps: number) {
    for (let second = 0; second < 60 * minutes; second += this.intervalS) {
      this.points.push({
        timeMs: this.timeMs,
        lat: this.lat + this.noise(),
        lon: wrapLongitude(this.lon + this.noise()),
      });
      this.gap(this.intervalS / 60, speedMps * this.intervalS);
    }
    return this;
  }

  stay(minutes: number) {
    return this.move(minutes, 0);
  }

  /** Time passes, and the traveller may move, unseen. */
  gap(minutes: number, metres = 0) {
    this.timeMs += Math.round(60_000 * minutes);
    this.lon += (Math.cos(this.heading) * metres) / METRES_PER_DEGREE;
    this.lat += (Math.sin(this.heading) * metres) / METRES_PER_DEGREE;
    return this;
  }

  turn(degrees: number) {
    this.heading += (degrees * Math.PI) / 180;
    return this;
  }

  diary(
    given: Partial<DiaryParameters> = {},
    { zone = 'Asia/Singapore', detect = shippedDetector as ModeDetector, section = 1e6 } = {},
  ) {
    const read = (start: number, end: number) => {
      const column = (name: 'timeMs' | 'lat' | 'lon') =>
        Float64Array.from(this.points.slice(start, end), (point) => point[name]);
      return { timeMs: column('timeMs'), lat: column('lat'), lon: column('lon') };
    };
    return buildDiary(
      { points: this.points.length, read },
      diaryParameters(given),
      TimeZone.named(zone),
      detect,
      section,
    );
  }

  rows(participant: string, more: (index: number) => string = () => '') {
    return this.points.map(
      ({ timeMs, lat, lon }, index) => `${participant},${new Date(timeMs).toISOString()},${lat},${lon}${more(index)}\n`,
    );
  }
}

export function totalMetres({ legs }: { legs: readonly { distanceM: number }[] }) {
  return legs.reduce((sum, leg) => sum + leg.distanceM, 0);
}

/** A night at home, a ride to school, a day there, and the way back. */
export function schoolDay(lon = 103.8, intervalS = 30) {
  return new Journey(MONDAY_MS, lon, intervalS, 4)
    .stay(450)
    .move(10, 1.4)
    .move(15, 12)
    .stay(420)
    .move(15, -12)
    .move(10, -1.4)
    .stay(480);
}
