/** The labelled samples of the motion benchmark. */
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Samples } from '../../server/analysis/motion/samples.ts';
import { ACTIVITIES } from '../../server/simulation/motion/activities.ts';
import { simulateMotionCsv } from '../../server/simulation/motion/motion-csv.ts';
import type { Bench } from './bench.ts';

/** One user's samples of one activity. */
export interface Group {
  readonly activity: string;
  readonly samples: Samples;
}

/** With WISDM's activities and rate. These give the default recipe about 20,000 rows to learn from. */
const USERS = 40;
const RATE_HZ = 20;
const BOUTS = ACTIVITIES.slice(0, 6).map((activity) => ({ activity, durationS: 340 }));

/** The user's files, or else a simulated one, made unless an earlier run left it. */
export async function motionInputs({ input, folder }: Bench): Promise<readonly string[]> {
  await mkdir(folder, { recursive: true });
  if (input !== undefined) return input;
  const path = join(folder, `motion-${USERS}-users.csv`);
  if (!existsSync(path)) {
    console.error(`Simulating ${path}`);
    const users = Array.from({ length: USERS }, (_, index) => ({ seed: 1, index, bouts: BOUTS, rateHz: RATE_HZ }));
    await writeFile(`${path}.part`, simulateMotionCsv(users));
    await rename(`${path}.part`, path);
  }
  return [path];
}

/** Reads the one layout that the peer reads too: a header, then user, activity, milliseconds, x, y and z. */
export async function readGroups(paths: readonly string[]): Promise<Group[]> {
  const groups = new Map<string, { activity: string; cells: number[] }>();
  for (const path of paths) {
    const bytes = await readFile(path);
    const text = String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes).replaceAll('"', '');
    for (const line of text.trimEnd().split('\n').slice(1)) {
      const [user, activity, ...rest] = line.split(',');
      const numbers = rest.map(Number);
      if (numbers.length !== 4 || !numbers.every(Number.isFinite)) {
        throw new Error(`${path} must hold user, activity, milliseconds, x, y and z, but has the row "${line}".`);
      }
      const key = `${user},${activity}`;
      if (!groups.has(key)) groups.set(key, { activity, cells: [] });
      groups.get(key)?.cells.push(...numbers);
    }
  }
  return Array.from(groups.values(), ({ activity, cells }) => {
    const starts = Array.from({ length: cells.length / 4 }, (_, row) => 4 * row).sort((a, b) => cells[a] - cells[b]);
    const [timeMs, x, y, z] = [0, 1, 2, 3].map((column) => new Float64Array(starts.map((at) => cells[at + column])));
    return { activity, samples: { timeMs, x, y, z } };
  });
}
