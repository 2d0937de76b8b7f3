/**
 * Step 6 of the method. `modes` and `timeStepsS` describe the kept points; a missing time step is NaN.
 * Calls `onFlip` for each point that a pass changes.
 */
export function smoothModes(
  modes: Uint8Array,
  timeStepsS: Float32Array,
  windowS: number,
  onFlip: (point: number, pass: number) => void,
): void {
  // With two modes, a pass flips the brief runs of one length that have the other mode on both sides. A flip joins
  // three runs, so the passes need only the places where the mode changes.
  let changes = changesOf(modes);
  for (let pass = 0; pass < 3; pass++) {
    const runLength = pass < 2 ? 1 : 2;
    const remaining: number[] = [];
    let isBeforeFlipped = false;
    for (let run = 0; run < changes.length; run++) {
      const start = changes[run];
      const isFlipped =
        run + 1 < changes.length &&
        changes[run + 1] === start + runLength &&
        timeStepsS[start] + timeStepsS[start + 1] <= windowS;
      for (let point = start; isFlipped && point < start + runLength; point++) onFlip(point, pass);
      if (isFlipped === isBeforeFlipped) remaining.push(start);
      isBeforeFlipped = isFlipped;
    }
    changes = remaining;
  }
}

function changesOf(modes: Uint8Array): number[] {
  const changes: number[] = [];
  for (let point = 1; point < modes.length; point++) if (modes[point] !== modes[point - 1]) changes.push(point);
  return changes;
}
