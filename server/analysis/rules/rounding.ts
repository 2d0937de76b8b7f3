/**
 * `value` in whole hundredths, ties away from zero. Like Spark's cast to a decimal, it rounds the digits that print
 * for the number, so 1.005 gives 101 although the nearest double lies just below it.
 */
export function toHundredths(value: number): number {
  const scaled = Math.abs(value) * 100;
  let rounded = Math.floor(scaled + 0.5);
  // Next to a tie the product's own rounding error could decide. Division gives the very double that prints as the tie.
  if (Math.abs(rounded - scaled) > 0.499) {
    const below = Math.floor(scaled);
    rounded = Math.abs(value) >= (below + 0.5) / 100 ? below + 1 : below;
  }
  return value < 0 ? 0 - rounded : rounded;
}

/** The quotient of two whole numbers, neither negative, rounded half up. */
export function divideRounded(dividend: number, divisor: number): number {
  return Math.floor((2 * dividend + divisor) / (2 * divisor));
}
