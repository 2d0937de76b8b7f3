/** The rule method with its published thresholds, a step at a time and with no thought for speed. NaN is missing. */

export interface Point {
  timeMs: number;
  lat: number;
  lon: number;
  steps: number;
}

/** Speeds count hundredths. */
export interface ClassifiedRow {
  point: number;
  timeStep: number;
  speedStep: number;
  speedDistance: number;
  mode: number;
  activityPoint: boolean;
}

function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  if (dividend < 0n) return -roundedQuotient(-dividend, divisor);
  return dividend / divisor + (2n * (dividend % divisor) >= divisor ? 1n : 0n);
}

/** Rounds the decimal that prints for a number. */
export function hundredthsOf(value: number) {
  const [mantissa, exponent] = value.toExponential().split('e');
  const power = Number(exponent) + 2 - (mantissa.split('.')[1]?.length ?? 0);
  const digits = BigInt(mantissa.replace('.', ''));
  return Number(power >= 0 ? digits * 10n ** BigInt(power) : roundedQuotient(digits, 10n ** BigInt(-power)));
}

function divide(hundredths: number, seconds: number) {
  return Number.isNaN(hundredths) ? hundredths : Number(roundedQuotient(BigInt(hundredths), BigInt(seconds)));
}

function centimetres(from: Point, to: Point) {
  const [lat1, lon1, lat2, lon2] = [from.lat, from.lon, to.lat, to.lon].map((x) => Math.fround(x) * (Math.PI / 180));
  const a = Math.sin((lat2 - lat1) / 2) ** 2 + Math.cos(lat1) * Math.cos(lat2) * Math.sin((lon2 - lon1) / 2) ** 2;
  return Number.isNaN(a) ? a : hundredthsOf(2 * Math.asin(Math.sqrt(a)) * 6_367_000);
}

function seconds(from: Point | undefined, to: Point) {
  return from === undefined ? Number.NaN : Math.trunc((to.timeMs - from.timeMs) / 1000);
}

function firstMode(speedStep: number, speedDistance: number) {
  if (speedDistance === 0) return 1;
  if (speedDistance >= 400) return 0;
  if (speedStep <= 30) return speedDistance > 100 ? 0 : 1;
  return speedDistance >= 4 * speedStep ? 0 : 1;
}

export function referenceSmoothing(modes: readonly number[], t: readonly number[]) {
  const differ = (a?: number, b?: number) => a !== undefined && b !== undefined && a !== b;
  const equal = (a?: number, b?: number) => a !== undefined && a === b;
  const singles = (m: readonly number[]) =>
    m.map((_, i) => (t[i] + t[i + 1] <= 300 && differ(m[i], m[i - 1]) && differ(m[i], m[i + 1]) ? m[i - 1] : m[i]));
  const m = singles(singles(modes));
  return m.map((_, i) => {
    if (t[i] + t[i - 1] <= 300 && equal(m[i], m[i - 1]) && differ(m[i - 1], m[i + 1]) && equal(m[i + 1], m[i - 2])) {
      return m[i + 1];
    }
    if (t[i] + t[i + 1] <= 300 && equal(m[i], m[i + 1]) && differ(m[i + 1], m[i - 1]) && equal(m[i - 1], m[i + 2])) {
      return m[i - 1];
    }
    return m[i];
  });
}

export function referenceRules(track: readonly Point[]): ClassifiedRow[] {
  const rows = track
    .map((here, point) => ({ point, dt: seconds(track[point - 1], here) }))
    .filter(({ dt }) => dt >= 20 && dt <= 60)
    .map(({ point, dt }, i, kept) => ({
      point,
      timeStep: seconds(track[kept[i - 1]?.point], track[point]),
      speedStep: divide(100 * (track[point].steps - track[point - 1].steps), dt),
      speedDistance: divide(centimetres(track[point - 1], track[point]), dt),
    }))
    .filter(({ speedStep, speedDistance }) => speedStep >= 0 && speedStep <= 500 && speedDistance <= 5500);
  const modes = referenceSmoothing(
    rows.map((row) => firstMode(row.speedStep, row.speedDistance)),
    rows.map((row) => row.timeStep),
  );
  const statics = rows.filter((row) => row.speedStep === 0 && row.speedDistance === 0);
  const activities = statics.filter(
    (row, i) => i + 1 < statics.length && centimetres(track[row.point], track[statics[i + 1].point]) >= 30_000,
  );
  return rows.map((row, i) => ({ ...row, mode: modes[i], activityPoint: activities.includes(row) }));
}
