/** Whether samples are of the kind that a model has learned from. Others get no label. */
import type { StreamSource } from '../../core/motion.ts';
import { type Preset, TRAITS } from './presets.ts';
import { recordingsOf, type Samples, sliceSamples } from './samples.ts';

export interface RateRange {
  readonly minRateHz: number;
  readonly maxRateHz: number;
}

/** The accelerometer data that a model has learned from. */
export interface DataFit extends RateRange {
  readonly hasGravity: boolean;
  readonly deviceTypes: readonly StreamSource['deviceType'][];
}

export type SourceMisfit = 'otherGravity' | 'otherDevice';
export type SampleMisfit = 'tooSlow' | 'otherRate' | 'implausible';

/** Rows `start` to `end` of some samples. */
export interface Verdict {
  readonly start: number;
  readonly end: number;
  readonly misfit?: SampleMisfit;
}

/** Long enough for a mean to show gravity, and short enough to find where a rate changes. */
const BLOCK_MS = 30_000;
const GAP_MS = 1000;
/** Fewer samples say little of their rate. */
const MIN_RATED_SAMPLES = 20;
const RATE_TOLERANCE = 1.5;
/** With gravity the mean magnitude is 9.8 at rest, and about twice that in a sprint. */
const MEAN_MAGNITUDE_MPS2 = { min: 5, max: 35 } as const;

export function sourceMisfitOf({ hasGravity, deviceType }: StreamSource, fit: DataFit): SourceMisfit | undefined {
  if (hasGravity !== fit.hasGravity) return 'otherGravity';
  return fit.deviceTypes.includes(deviceType) ? undefined : 'otherDevice';
}

function* blocksOf(samples: Samples): Generator<Samples> {
  for (const recording of recordingsOf(samples, GAP_MS)) {
    const count = recording.timeMs.length;
    const blocks = Math.max(1, Math.round((recording.timeMs[count - 1] - recording.timeMs[0]) / BLOCK_MS));
    for (let block = 0; block < blocks; block++) {
      yield sliceSamples(recording, Math.floor((block * count) / blocks), Math.floor(((block + 1) * count) / blocks));
    }
  }
}

/** 0 if the samples span no time. */
function rateHzOf({ timeMs }: Samples): number {
  const spanMs = timeMs[timeMs.length - 1] - timeMs[0];
  return spanMs > 0 ? (1000 * (timeMs.length - 1)) / spanMs : 0;
}

export function joinRates(ranges: readonly RateRange[]): RateRange {
  return {
    minRateHz: ranges.reduce((least, { minRateHz }) => Math.min(least, minRateHz), Number.POSITIVE_INFINITY),
    maxRateHz: ranges.reduce((most, { maxRateHz }) => Math.max(most, maxRateHz), 0),
  };
}

/** The lowest and highest sample rate, to a tenth of a hertz. */
export function ratesOf(samples: Samples): RateRange {
  const blocks = [...blocksOf(samples)];
  const long = blocks.filter(({ timeMs }) => timeMs.length >= MIN_RATED_SAMPLES);
  const rates = (long.length > 0 ? long : blocks).map((block) => Math.round(10 * rateHzOf(block)) / 10);
  return joinRates(rates.map((rateHz) => ({ minRateHz: rateHz, maxRateHz: rateHz })));
}

function meanMagnitudeOf({ x, y, z }: Samples): number {
  let sum = 0;
  for (let at = 0; at < x.length; at++) sum += Math.sqrt(x[at] * x[at] + y[at] * y[at] + z[at] * z[at]);
  return sum / x.length;
}

/** What samples are held against. Before a model is trained, any rate will do. */
export type Expectation = Pick<DataFit, 'hasGravity'> & Partial<RateRange>;

function misfitOf(block: Samples, preset: Preset, expected: Expectation): SampleMisfit | undefined {
  const { hasGravity, minRateHz = 0, maxRateHz = Number.POSITIVE_INFINITY } = expected;
  const rateHz = rateHzOf(block);
  if (rateHz < TRAITS[preset].lowestRateHz) return 'tooSlow';
  const isKnownRate = rateHz >= minRateHz / RATE_TOLERANCE && rateHz <= maxRateHz * RATE_TOLERANCE;
  if (TRAITS[preset].dependsOnRate && !isKnownRate) return 'otherRate';
  const magnitude = meanMagnitudeOf(block);
  const isPlausible = magnitude <= MEAN_MAGNITUDE_MPS2.max && magnitude >= (hasGravity ? MEAN_MAGNITUDE_MPS2.min : 0);
  return isPlausible ? undefined : 'implausible';
}

/** Cuts samples into the longest stretches that all fit, or all fail to for one reason. */
export function judgeSamples(samples: Samples, preset: Preset, expected: Expectation): Verdict[] {
  const verdicts: Verdict[] = [];
  let end = 0;
  for (const block of blocksOf(samples)) {
    const misfit = misfitOf(block, preset, expected);
    const continues = verdicts.length > 0 && verdicts[verdicts.length - 1].misfit === misfit;
    const start = continues ? (verdicts.pop() as Verdict).start : end;
    end += block.timeMs.length;
    verdicts.push({ start, end, misfit });
  }
  return verdicts;
}
