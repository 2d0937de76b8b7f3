/** A thread's share of the sampling for k-means. It reads the table `classified`. */
import { type Keyed, Sample } from '../../analysis/clusters/sample.ts';
import type { SpeedPoint } from '../../analysis/clusters/speed-clusters.ts';
import type { StaticPoint } from '../../analysis/clusters/static-clusters.ts';
import type { Position } from '../../analysis/diary/diary.ts';
import { RULE_RESULT, reasonOf, STILL_WALKING, WALKING } from '../../analysis/rules/verdict.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { Random } from '../../core/random.ts';
import { numbersOf } from '../../core/table.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import { chunkRows } from '../export/chunk-rows.ts';
import { ACTIVITY, MODE } from '../export/point-columns.ts';

export const STEP_GROUPS = ['withSteps', 'withoutSteps'] as const;
export type StepGroup = (typeof STEP_GROUPS)[number];

export interface SamplingTask {
  /** Whole tracks, in order of participant and time. */
  readonly chunks: readonly SelectedChunk[];
  readonly size: number;
  readonly seed: number;
}

export interface SpeedSample {
  /** All that could have been drawn. */
  readonly points: number;
  readonly sample: (SpeedPoint & Keyed)[];
}

export interface StaticSample {
  readonly participant: string;
  readonly staticPoints: number;
  readonly points: readonly StaticPoint[];
  readonly activityPoints: readonly Position[];
}

/** Each participant has their own stream, so that it does not matter who shares a batch. */
function streamOf(seed: number, participant: string): Random {
  return new Random(seed, ...Buffer.from(participant));
}

function readClassified(
  chunk: SelectedChunk,
  names: readonly string[],
  visit: (columns: Float64Array[]) => void,
): void {
  withTemporaryColumns(() => {
    const table = chunkRows(chunk, 'classified', {}, [POINT.time, ...names]);
    visit(names.map((name) => numbersOf(table, name)));
  });
}

const SPEED_COLUMNS = [POINT.time, RULE_RESULT.speedStep, RULE_RESULT.speedDistance, MODE];

export function sampleSpeeds({ chunks, size, seed }: SamplingTask): Record<StepGroup, SpeedSample> {
  const [withSteps, withoutSteps] = STEP_GROUPS.map(() => ({ points: 0, drawn: new Sample<SpeedPoint & Keyed>(size) }));
  let track = { participant: '', random: new Random(), lastMs: Number.NaN, lastSpeed: 0 };
  for (const [index, chunk] of chunks.entries()) {
    const { participant } = chunk;
    if (index === 0 || participant !== track.participant) {
      track = { participant, random: streamOf(seed, participant), lastMs: Number.NaN, lastSpeed: 0 };
    }
    readClassified(chunk, SPEED_COLUMNS, ([timeMs, stepHundredths, groundHundredths, modes]) => {
      for (let row = 0; row < timeMs.length; row++) {
        const speed = groundHundredths[row] / 100;
        const group = Number.isNaN(stepHundredths[row]) ? withoutSteps : withSteps;
        group.points++;
        group.drawn.add({
          key: track.random.next(),
          speed_step: stepHundredths[row] / 100,
          speed_distance: speed,
          // A track's first point has none before it.
          acceleration: (1000 * (speed - track.lastSpeed)) / (timeMs[row] - track.lastMs) || 0,
          isWalking: modes[row] === WALKING,
        });
        track.lastMs = timeMs[row];
        track.lastSpeed = speed;
      }
    });
  }
  return {
    withSteps: { points: withSteps.points, sample: withSteps.drawn.items() },
    withoutSteps: { points: withoutSteps.points, sample: withoutSteps.drawn.items() },
  };
}

const STATIC_COLUMNS = [POINT.time, POINT.lat, POINT.lon, RULE_RESULT.verdict, RULE_RESULT.speedStep, ACTIVITY];

export function sampleStaticPoints({ chunks, size, seed }: SamplingTask): StaticSample[] {
  return [...new Set(chunks.map(({ participant }) => participant))].map((participant) => {
    const random = streamOf(seed, participant);
    const drawn = new Sample<StaticPoint & Keyed>(size);
    const activityPoints: Position[] = [];
    let staticPoints = 0;
    for (const chunk of chunks.filter((own) => own.participant === participant)) {
      readClassified(chunk, STATIC_COLUMNS, ([timeMs, lat, lon, verdicts, stepHundredths, isActivity]) => {
        for (let row = 0; row < timeMs.length; row++) {
          if (reasonOf(verdicts[row]) !== STILL_WALKING || stepHundredths[row] > 0) continue;
          staticPoints++;
          drawn.add({ key: random.next(), timeMs: timeMs[row], lat: lat[row], lon: lon[row] });
          if (isActivity[row] === 1) activityPoints.push({ lat: lat[row], lon: lon[row] });
        }
      });
    }
    return { participant, staticPoints, points: drawn.items(), activityPoints };
  });
}
