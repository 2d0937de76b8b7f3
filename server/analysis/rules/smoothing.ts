/**
 * Step 6 of the method. `modes` and `timeStepsS` describe the kept points; a missing time step is NaN.
 * Calls `onFlip` for each point that a pass changes.
 */
export function smoothModes(
  modes: Uint8Array,
  timeStepsS: Float32Array | Float64Array,
  windowS: number,
  onFlip: (point: number, pass: number) => void,
): void {
  const count = modes.length;
  const isBrief = (first: number): boolean => timeStepsS[first] + timeStepsS[first + 1] <= windowS;
  for (let pass = 0; pass < 3; pass++) {
    // With two modes, each pass flips the brief runs of one length that have the other mode on both sides.
    const runLength = pass < 2 ? 1 : 2;
    const flips: number[] = [];
    let runStart = 0;
    for (let point = 1; point < count; point++) {
      if (modes[point] === modes[point - 1]) continue;
      if (runStart > 0 && point - runStart === runLength && isBrief(runStart)) {
        for (let flipped = runStart; flipped < point; flipped++) flips.push(flipped);
      }
      runStart = point;
    }
    // Only now, since a pass reads the modes as they stood before it.
    for (const point of flips) {
      modes[point] ^= 1;
      onFlip(point, pass);
    }
  }
}
