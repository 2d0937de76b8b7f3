import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import { findSteps } from '../../../../server/analysis/motion/steps/find-steps.ts';
import { totalsOf } from '../../../../server/analysis/motion/steps/step-record.ts';
import { packagePath } from '../../../../server/core/paths.ts';
import { sumOf } from '../../../../server/core/sum.ts';
import { noisy, rotated, scaled, stretched, thinned, withoutGravity } from './signals.ts';

const DATA = packagePath('../shared/data');

function linesOf(name: string) {
  const bytes = readFileSync(`${DATA}/${name}`);
  return String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .replaceAll('"', '')
    .trim()
    .split('\n')
    .slice(1);
}

/** From lines that end with a time, x, y and z. */
function samplesIn(lines: string[]): Samples {
  const rows = lines.map((line) => line.split(',').slice(-4).map(Number)).sort((a, b) => a[0] - b[0]);
  const [timeMs, x, y, z] = [0, 1, 2, 3].map((column) =>
    new Float64Array(rows.length).map((_, row) => rows[row][column]),
  );
  return { timeMs, x, y, z };
}

/** The totals of each user, for each of some activities. */
function totalsByUser(name: string, activities: string[]) {
  const groups = new Map<string, string[]>();
  for (const line of linesOf(name)) {
    const key = line.slice(0, line.indexOf(',', line.indexOf(',') + 1));
    if (!groups.get(key)?.push(line)) groups.set(key, [line]);
  }
  return activities.map((activity) =>
    [...groups]
      .filter(([key]) => key.endsWith(`,${activity}`))
      .map(([, lines]) => totalsOf([findSteps(samplesIn(lines), true)])),
  );
}

describe('real recordings', () => {
  if (!existsSync(`${DATA}/steps`)) return void test.skip('skipped, since ../shared/data/steps is absent', () => {});
  const walks = linesOf('steps/true-counts.csv')
    .map((line) => line.split(','))
    .map(([name, steps]) => ({ samples: samplesIn(linesOf(`steps/${name}`)), steps: Number(steps) }));

  const changes: Record<string, (samples: Samples) => Samples> = {
    'as recorded': (samples) => samples,
    rotated: (samples) => rotated(samples, 1, 2),
    'at an uneven 15 Hz': (samples) => thinned(samples, 100 / 15),
    'at an uneven 10 Hz': (samples) => thinned(samples, 10),
    'in 0.7 of the time': (samples) => stretched(samples, 0.7),
    'in 1.4 of the time': (samples) => stretched(samples, 1.4),
    'at 0.3 of the strength': (samples) => scaled(samples, 0.3),
    'at twice the strength': (samples) => scaled(samples, 2),
    'with noise of 1 m/s²': (samples) => noisy(samples, 1),
    'without gravity': withoutGravity,
  };
  test.each(Object.entries(changes))('six counted walks %s', (_, change) => {
    const errors = walks.map(({ samples, steps }) =>
      Math.abs(findSteps(change(samples), change !== withoutGravity).stepsMs.length / steps - 1),
    );
    expect(errors).toHaveLength(6);
    expect(Math.max(...errors)).toBeLessThan(0.04);
    expect(sumOf(errors) / errors.length).toBeLessThan(0.015);
  });

  test.each([
    ['motionsense/motionsense.csv.gz', 24],
    ['wisdm/wisdm.csv.gz', 36],
  ])('%s: no walk is halved or doubled, and those at rest take next to no step', (name, users) => {
    const [walking, ...resting] = totalsByUser(name, ['Walking', 'Sitting', 'Standing']);
    expect(walking).toHaveLength(users);
    for (const { steps, recordedS } of walking) {
      expect(steps / recordedS).toBeGreaterThan(1.5);
      expect(steps / recordedS).toBeLessThan(2.4);
    }
    expect(sumOf(resting.flat().map(({ recordedS }) => recordedS))).toBeGreaterThan(4000);
    expect(sumOf(resting.flat().map(({ steps }) => steps))).toBeLessThan(10);
  });
});
