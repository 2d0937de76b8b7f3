/** The features of one signal by itself. */
import FFT from 'fft.js';
import { RATE_HZ, STEP_MS } from './resample.ts';
import { NOISE_MPS2, type Signal, WINDOW_STEPS } from './signal.ts';

const PERCENTILES = [5, 25, 50, 75, 95];
const CHANGE_LAGS = [1, 2, 3];
/** Sway, strides, walking steps, running steps, and then their overtones. */
const BAND_STARTS_HZ = [0, 0.6, 1.25, 2.4, 3.4, 4.6, 6];

export const SHAPE_FEATURES: readonly string[] = [
  ...['deviation', 'skewness', 'kurtosis'],
  ...PERCENTILES.map((percent) => `p${percent}`),
  ...CHANGE_LAGS.flatMap((lag) => ['size', 'skewness', 'rises'].map((name) => `change_${lag * STEP_MS}ms_${name}`)),
  ...BAND_STARTS_HZ.map((hertz) => `band_from_${hertz}hz`),
  ...['peak_hz', 'centroid_hz', 'purity'],
];

const SCORE_BINS = 64;
const BINS_PER_DEVIATION = 8;
const HZ_PER_BIN = RATE_HZ / WINDOW_STEPS;
const BAND_EDGES = [...BAND_STARTS_HZ.map((hertz) => Math.ceil(hertz / HZ_PER_BIN)), WINDOW_STEPS / 2];
/** Added to a mean square of scores, so that a flat signal has features of 0. */
const FAINT = 1e-4;

const histogram = new Uint8Array(SCORE_BINS);
const fft = new FFT(WINDOW_STEPS);
const tapered = new Float64Array(WINDOW_STEPS);
const spectrum = new Float64Array(2 * WINDOW_STEPS);
const tapers: Float64Array[] = [];

function writeMoments({ scores, steps, deviation }: Signal, row: Float32Array, cell: number): number {
  let cubes = 0;
  let fourths = 0;
  for (let at = 0; at < steps; at++) {
    const square = scores[at] * scores[at];
    cubes += square * scores[at];
    fourths += square * square;
  }
  row[cell] = Math.log(deviation / NOISE_MPS2);
  row[cell + 1] = cubes / steps;
  row[cell + 2] = fourths / steps;
  return cell + 3;
}

/** From a histogram, which takes less time than sorting. */
function writePercentiles({ scores, steps, mean, deviation }: Signal, row: Float32Array, cell: number): number {
  histogram.fill(0);
  for (let at = 0; at < steps; at++) {
    const bin = (scores[at] * BINS_PER_DEVIATION + SCORE_BINS / 2) | 0;
    histogram[Math.max(0, Math.min(SCORE_BINS - 1, bin))]++;
  }
  for (let at = 0, bin = 0, below = 0; at < PERCENTILES.length; at++) {
    const rank = (steps * PERCENTILES[at]) / 100;
    while (below + histogram[bin] < rank) below += histogram[bin++];
    const score = (bin + (rank - below) / histogram[bin] - SCORE_BINS / 2) / BINS_PER_DEVIATION;
    row[cell + at] = mean + score * deviation;
  }
  return cell + PERCENTILES.length;
}

/** A foot that lands gives a quick rise and a slow fall, and more so on the way down stairs. */
function writeChanges({ scores, steps }: Signal, lag: number, row: Float32Array, cell: number): number {
  let squares = 0;
  let signedSquares = 0;
  let cubes = 0;
  for (let at = lag; at < steps; at++) {
    const change = scores[at] - scores[at - lag];
    squares += change * change;
    signedSquares += change * Math.abs(change);
    cubes += change * change * change;
  }
  const count = steps - lag;
  const variance = squares / count + FAINT;
  row[cell] = Math.sqrt(variance);
  row[cell + 1] = cubes / count / (variance * Math.sqrt(variance));
  row[cell + 2] = signedSquares / count / variance;
  return cell + 3;
}

/** Hann's window. */
function taperOf(steps: number): Float64Array {
  tapers[steps] ??= new Float64Array(steps).map((_, at) => Math.sin((Math.PI * (at + 1)) / (steps + 1)) ** 2);
  return tapers[steps];
}

function writeSpectrum({ scores, steps }: Signal, row: Float32Array, cell: number): number {
  const taper = taperOf(steps);
  for (let at = 0; at < steps; at++) tapered[at] = scores[at] * taper[at];
  tapered.fill(0, steps);
  fft.realTransform(spectrum, tapered);
  const bands = BAND_STARTS_HZ.length;
  let total = FAINT * steps * WINDOW_STEPS;
  let moment = 0;
  let squares = 0;
  let peak = 0;
  let peakPower = total;
  for (let band = 0; band < bands; band++) {
    let inBand = 0;
    for (let bin = BAND_EDGES[band]; bin < BAND_EDGES[band + 1]; bin++) {
      const power = spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
      inBand += power;
      moment += bin * power;
      squares += power * power;
      if (power <= peakPower) continue;
      peak = bin;
      peakPower = power;
    }
    row[cell + band] = inBand;
    total += inBand;
  }
  for (let band = 0; band < bands; band++) row[cell + band] = Math.sqrt(row[cell + band] / total);
  row[cell + bands] = peak * HZ_PER_BIN;
  row[cell + bands + 1] = (moment / total) * HZ_PER_BIN;
  row[cell + bands + 2] = Math.sqrt(squares) / total;
  return cell + bands + 3;
}

/** Writes `SHAPE_FEATURES` from `start` on, and gives the cell that follows them. */
export function writeShape(signal: Signal, row: Float32Array, start: number): number {
  let cell = writePercentiles(signal, row, writeMoments(signal, row, start));
  for (const lag of CHANGE_LAGS) cell = writeChanges(signal, lag, row, cell);
  return writeSpectrum(signal, row, cell);
}
