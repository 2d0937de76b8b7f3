/** Seeded, synthetic files in the layout of the Heterogeneity Human Activity Recognition data (HHAR). */
import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { GRAVITY_MPS2 } from '../../server/core/motion.ts';
import { Random } from '../../server/core/random.ts';
import type { Bench } from './bench.ts';

const HEADER = 'Index,Arrival_Time,Creation_Time,x,y,z,User,Model,Device,gt\n';
const USERS = [...'abcdefghi'];
const LABELS = ['stand', 'null', 'sit', 'walk', 'stairsup', 'stairsdown', 'bike'];
const PHONES = ['nexus4', 's3', 's3mini', 'samsungold'];
const WATCHES = ['gear', 'lgwatch'];
const FILES = [
  { name: 'Phones_accelerometer', share: 0.4, models: PHONES, level: GRAVITY_MPS2, spread: 3 },
  // One model has no gyroscope, so that the join has groups with one sensor.
  { name: 'Phones_gyroscope', share: 0.4, models: PHONES.slice(0, -1), level: 0, spread: 0.4 },
  { name: 'Watch_accelerometer', share: 0.1, models: WATCHES, level: GRAVITY_MPS2, spread: 3 },
  { name: 'Watch_gyroscope', share: 0.1, models: WATCHES, level: 0, spread: 0.4 },
];
const START_MS = 1_424_696_633_908;
const STEP_MS = 5;
/** Real files have such cells, as in 0.6761626999999999. They are the slowest to read. */
const LONG_NUMBER_SHARE = 0.2;

function cellOf(value: number, random: Random): number {
  const short = Number(value.toPrecision(8));
  return random.chance(LONG_NUMBER_SHARE) ? short * (1 - Number.EPSILON) : short;
}

function* textOf(file: number, allRows: number): Generator<string> {
  const { share, models, level, spread } = FILES[file];
  const random = new Random(file);
  const rows = Math.round(allRows * share);
  const recordings = USERS.flatMap((user) =>
    models.flatMap((model) =>
      [1, 2].flatMap((device) => LABELS.map((label) => `${user},${model},${model}_${device},${label}`)),
    ),
  );
  yield HEADER;
  for (let row = 0, recording = 0; recording < recordings.length; recording++) {
    const means = [-0.6, 0.1, 0.8].map((part) => part * level + 0.1 * spread * random.normal());
    let text = '';
    for (; row < (rows * (recording + 1)) / recordings.length; row++) {
      const ms = START_MS + STEP_MS * row;
      const axes = means.map((mean) => cellOf(mean + spread * random.normal(), random));
      const nanoseconds = `${ms - 2000}${100_000 + random.below(900_000)}`;
      text += `${row % 200_000},${ms + random.below(STEP_MS)},${nanoseconds},${axes},${recordings[recording]}\n`;
    }
    yield text;
  }
}

/** A folder of the four files, with `rows` in all, made unless an earlier run left it. */
export async function hharFolder({ folder, rows }: Bench): Promise<string> {
  const path = join(folder, `hhar-${rows}`);
  if (existsSync(path)) return path;
  console.error(`Simulating ${path}`);
  await mkdir(`${path}.part`, { recursive: true });
  for (const [file, { name }] of FILES.entries())
    await writeFile(join(`${path}.part`, `${name}.csv`), textOf(file, rows));
  await rename(`${path}.part`, path);
  return path;
}
