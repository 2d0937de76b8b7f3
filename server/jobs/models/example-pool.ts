import { type Examples, evenlySpread } from '../../analysis/diary/modes/examples.ts';

/** A share of the `count` rows in `all`, evenly spread and at least one: their numbers, and their values. */
export function spreadRows(all: Float32Array, count: number, share: number): { rows: number[]; values: Float32Array } {
  const width = all.length / count;
  const rows = evenlySpread(count, Math.ceil(share * count));
  const values = new Float32Array(rows.length * width);
  for (const [at, row] of rows.entries()) values.set(all.subarray(row * width, (row + 1) * width), at * width);
  return { rows, values };
}

/** Gathers sections of examples, none empty, and keeps an equal share of each once there are more than `limit`. */
export async function poolSections<Section>(
  batches: AsyncIterable<readonly Section[]>,
  limit: number,
  countOf: (section: Section) => number,
  thinned: (section: Section, share: number) => Section,
): Promise<Section[]> {
  let pool: Section[] = [];
  let share = 1;
  let rows = 0;
  for await (const batch of batches) {
    for (const section of batch) {
      const kept = share < 1 ? thinned(section, share) : section;
      pool.push(kept);
      rows += countOf(kept);
      // Each section keeps at least one example, so that halving cannot go below their number.
      if (rows <= Math.max(limit, 2 * pool.length)) continue;
      share /= 2;
      pool = pool.map((held) => thinned(held, 1 / 2));
      rows = pool.reduce((sum, held) => sum + countOf(held), 0);
    }
  }
  return pool;
}

function thinnedModes<Section extends Examples>(section: Section, share: number): Section {
  const { rows, values } = spreadRows(section.values, section.modes.length, share);
  return {
    ...section,
    values,
    modes: Uint8Array.from(rows, (row) => section.modes[row]),
    points: Float32Array.from(rows, (row) => section.points[row]),
  };
}

/** The same for examples of travel modes. */
export function poolExamples<Section extends Examples>(
  batches: AsyncIterable<readonly Section[]>,
  limit: number,
): Promise<Section[]> {
  return poolSections(batches, limit, ({ modes }) => modes.length, thinnedModes);
}
