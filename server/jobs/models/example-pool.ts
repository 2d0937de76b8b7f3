import { type Examples, evenlySpread } from '../../analysis/diary/modes/examples.ts';

function thinned<Section extends Examples>(section: Section, share: number): Section {
  const count = section.modes.length;
  const width = section.values.length / count;
  const rows = evenlySpread(count, Math.ceil(share * count));
  const values = new Float32Array(rows.length * width);
  for (const [at, row] of rows.entries())
    values.set(section.values.subarray(row * width, (row + 1) * width), at * width);
  return {
    ...section,
    values,
    modes: Uint8Array.from(rows, (row) => section.modes[row]),
    points: Float32Array.from(rows, (row) => section.points[row]),
  };
}

/** Gathers sections of examples, none empty, and keeps an equal share of each once there are more than `limit`. */
export async function poolExamples<Section extends Examples>(
  batches: AsyncIterable<readonly Section[]>,
  limit: number,
): Promise<Section[]> {
  let pool: Section[] = [];
  let share = 1;
  let rows = 0;
  for await (const batch of batches) {
    for (const section of batch) {
      const kept = share < 1 ? thinned(section, share) : section;
      pool.push(kept);
      rows += kept.modes.length;
      // Each section keeps at least one example, so that halving cannot go below their number.
      if (rows <= Math.max(limit, 2 * pool.length)) continue;
      share /= 2;
      pool = pool.map((held) => thinned(held, 1 / 2));
      rows = pool.reduce((sum, held) => sum + held.modes.length, 0);
    }
  }
  return pool;
}
