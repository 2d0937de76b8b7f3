import { isCleaned, RULE_RESULT, type RuleTable, WALKING } from '../../analysis/rules/verdict.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { formatDay, MINUTE_MS, TimeZone } from '../../core/time-zone.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import { chunkRows, type Period } from '../export/chunk-rows.ts';
import { ACTIVITY, MODE } from '../export/point-columns.ts';

export interface TrackViewTask {
  readonly chunks: readonly SelectedChunk[];
  readonly table: RuleTable;
  readonly period: Period;
  readonly timeZone: string;
}

/** The fields are explained with the API's `TrackView`. */
export interface DrawnTrack {
  readonly days: string[];
  readonly counts: { walking: number; transit: number; activityPoints: number };
  rows: number;
  readonly points: {
    readonly timeMs: number[];
    readonly lat: number[];
    readonly lon: number[];
    readonly speedStep: (number | null)[];
    readonly speedDistance: number[];
    readonly mode: number[];
    readonly activityPoint: boolean[];
    readonly afterGap: boolean[];
  };
}

/** More than a screen can tell apart. */
const MAX_DRAWN_POINTS = 30_000;
const GAP_MS = 5 * MINUTE_MS;
const COLUMNS = [POINT.time, POINT.lat, POINT.lon];

/** Walks over a track once, and draws every `stride`-th row of the table and all of its activity points. */
function draw({ chunks, table, period, timeZone }: TrackViewTask, stride: number): DrawnTrack {
  const { fromMs = Number.NEGATIVE_INFINITY, untilMs = Number.POSITIVE_INFINITY } = period;
  const zone = TimeZone.named(timeZone);
  const days = new Set<number>();
  const track: DrawnTrack = {
    days: [],
    counts: { walking: 0, transit: 0, activityPoints: 0 },
    rows: 0,
    points: {
      timeMs: [],
      lat: [],
      lon: [],
      speedStep: [],
      speedDistance: [],
      mode: [],
      activityPoint: [],
      afterGap: [],
    },
  };
  const { counts, points } = track;
  let previousMs = Number.NaN;
  let isAfterGap = false;
  for (const chunk of chunks) {
    const rows = chunkRows(chunk, 'classified', {}, COLUMNS);
    const [timeMs, lat, lon] = COLUMNS.map((name) => numbersOf(rows, name));
    const { verdict, speedStep, speedDistance } = RULE_RESULT;
    const [verdicts, stepSpeeds, groundSpeeds, modes, activity] = [
      verdict,
      speedStep,
      speedDistance,
      MODE,
      ACTIVITY,
    ].map((name) => numbersOf(rows, name));
    for (let row = 0; row < rows.rows; row++) {
      days.add(zone.dayNumberOf(timeMs[row]));
      if (timeMs[row] < fromMs || timeMs[row] >= untilMs) continue;
      counts[modes[row] === WALKING ? 'walking' : 'transit']++;
      counts.activityPoints += activity[row];
      isAfterGap ||= timeMs[row] - previousMs > GAP_MS;
      previousMs = timeMs[row];
      if (table === 'cleaned' && !isCleaned(verdicts[row])) {
        isAfterGap = true;
        continue;
      }
      if (track.rows++ % stride !== 0 && activity[row] === 0) continue;
      points.timeMs.push(timeMs[row]);
      points.lat.push(lat[row]);
      points.lon.push(lon[row]);
      points.speedStep.push(Number.isNaN(stepSpeeds[row]) ? null : stepSpeeds[row] / 100);
      points.speedDistance.push(groundSpeeds[row] / 100);
      points.mode.push(modes[row]);
      points.activityPoint.push(activity[row] === 1);
      points.afterGap.push(isAfterGap);
      isAfterGap = false;
    }
  }
  return { ...track, days: Array.from(days, formatDay) };
}

/** A thread's work for the map of one participant. */
export function buildTrackView(task: TrackViewTask): DrawnTrack {
  const rows = task.chunks.reduce(
    (sum, chunk) => sum + chunkRows(chunk, task.table, task.period, [POINT.time]).rows,
    0,
  );
  return draw(task, Math.max(1, Math.ceil(rows / MAX_DRAWN_POINTS)));
}
