/** The step counter. docs/steps.md describes the method and gives its errors. */
import { recordingsOf, type Samples } from '../samples.ts';
import { evidenceOf, FRAME_TICKS } from './evidence.ts';
import { AT_REST, followPace } from './follow-pace.ts';
import { type GaitSignal, gaitSignalOf, sliceSignal, TICK_MS } from './gait-signal.ts';
import { PACES, responseAt } from './paces.ts';
import type { Period, StepRecord } from './step-record.ts';

/** A longer gap could hide a step, and ends a recording. */
const MAX_GAP_MS = 500;
/** A shorter or sparser recording could not show a walk, so it is no sign that there was none. */
export const MIN_RECORDING_MS = 4000;
export const MIN_RATE_HZ = 8;

/** The bounce of any step passes this. Most of a day does not, and is skipped. */
const STIR_MPS2 = 0.25;
const STIR_MARGIN_TICKS = 4 * FRAME_TICKS;

/** A walk's first and last strides have no like on one side, so steps are looked for this far beyond it. */
const OVERHANG_FRAMES = 3;
/** A step is at least this share of the median of those around it. Less is the filter's ringing. */
const MIN_SHARE = 0.4;
const NEIGHBOURS = 8;

/** The stretches in which the device moves at all, with a margin. They start on whole frames of the clock. */
function* stirringParts(signal: GaitSignal): Generator<GaitSignal> {
  const { bounce, firstMs } = signal;
  for (let tick = 0; tick < bounce.length; tick++) {
    if (!(bounce[tick] > STIR_MPS2)) continue;
    const start = tick - STIR_MARGIN_TICKS - ((firstMs / TICK_MS + tick) % FRAME_TICKS);
    let last = tick;
    for (; tick < bounce.length && tick < last + 3 * STIR_MARGIN_TICKS; tick++)
      if (bounce[tick] > STIR_MPS2) last = tick;
    yield sliceSignal(signal, Math.max(start, 0), last + STIR_MARGIN_TICKS);
  }
}

function withOverhang(path: Uint8Array): Uint8Array {
  return path.map((state, frame) => {
    for (let away = 1; state === AT_REST && away <= OVERHANG_FRAMES; away++) {
      const near = Math.min(path[frame - away] ?? AT_REST, path[frame + away] ?? AT_REST);
      if (near !== AT_REST) return near;
    }
    return state;
  });
}

interface Crest {
  readonly timeMs: number;
  readonly height: number;
}

/** The crests of the bounce, filtered to the pace of each frame. */
function crestsOf({ bounce, firstMs }: GaitSignal, path: Uint8Array): Crest[] {
  const crests: Crest[] = [];
  let top = { timeMs: 0, height: 0 };
  for (let tick = 0; tick <= bounce.length; tick++) {
    const pace = tick < bounce.length ? PACES[path[Math.floor(tick / FRAME_TICKS)]] : undefined;
    const height = pace ? responseAt(bounce, tick, pace.cosine) : 0;
    if (height > top.height) top = { timeMs: firstMs + tick * TICK_MS, height };
    if (height > 0 || top.height === 0) continue;
    crests.push(top);
    top = { timeMs: 0, height: 0 };
  }
  return crests;
}

function isStep({ height }: Crest, index: number, crests: readonly Crest[]): boolean {
  const around = crests.slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS + 1);
  return height > STIR_MPS2 && 2 * around.filter((other) => MIN_SHARE * other.height > height).length < around.length;
}

/** The steps in an accelerometer's samples, at any rate and in any orientation. */
export function findSteps(samples: Samples, hasGravity: boolean): StepRecord {
  const stepsMs: number[] = [];
  const recorded: Period[] = [];
  let counted = 0;
  for (const recording of recordingsOf(samples, MAX_GAP_MS)) {
    const { timeMs } = recording;
    const [fromMs, untilMs] = [timeMs[0], timeMs[timeMs.length - 1]];
    if (untilMs - fromMs < MIN_RECORDING_MS || 1000 * timeMs.length < MIN_RATE_HZ * (untilMs - fromMs)) continue;
    recorded.push({ fromMs, untilMs });
    counted += timeMs.length;
    for (const part of stirringParts(gaitSignalOf(recording, hasGravity))) {
      const path = withOverhang(followPace(evidenceOf(part)));
      for (const step of crestsOf(part, path).filter(isStep)) stepsMs.push(step.timeMs);
    }
  }
  return { stepsMs: Float64Array.from(stepsMs), recorded, samples: counted };
}
