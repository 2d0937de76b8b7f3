import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { modetrail, outputOf, temporaryHome } from '../support/cli.ts';
import { digest, overlappingFiles, stateOf } from './cohort.ts';

const disk = temporaryHome();
const isMounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=250m,mode=700', 'tmpfs', disk]).status === 0;
if (!isMounted) console.warn('Skipping the full-disk tests: they need the right to mount a small tmpfs.');

describe.skipIf(!isMounted)('a full disk', () => {
  const place = { home: join(disk, 'home') };
  const filler = join(disk, 'filler');
  const out = join(disk, 'out.csv');
  const [first, second] = overlappingFiles(4000);
  const roomy = { home: temporaryHome() };
  afterAll(() => void spawnSync('umount', ['-l', disk]));
  beforeAll(async () => {
    await outputOf(['run', first, '--out', '/dev/null'], roomy);
    await outputOf(['run', first, '--out', out], place);
  });

  async function failsForLackOfSpace(args: string[], freeBytes: number) {
    const { bavail, bsize } = statfsSync(disk);
    writeFileSync(filler, Buffer.alloc(bavail * bsize - freeBytes));
    const { status, stderr } = await modetrail(args, place);
    rmSync(filler);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/disk is full/) });
    expect(stderr).not.toMatch(/\n +at /);
  }

  test.each([
    ['start', ['import', second], 0],
    ['import', ['import', second], 1_500_000],
    ['analysis', ['analyse', '--method', 'rules', '--max-speed', '9'], 1_500_000],
  ])('stops the %s, loses nothing, and the next command gives the clean result', async (step, args, freeBytes) => {
    const before = await stateOf('default', roomy);
    await failsForLackOfSpace(args, freeBytes);
    expect(await stateOf('default', place)).toEqual(before);
    if (step === 'start') return;
    await Promise.all([outputOf(args, place), outputOf(args, roomy)]);
    const after = await stateOf('default', roomy);
    expect(after).not.toEqual(before);
    expect(await stateOf('default', place)).toEqual(after);
  });

  test('stops an export, and leaves the old file', async () => {
    const old = digest(readFileSync(out));
    await failsForLackOfSpace(['export', 'points', '--out', out], 3_000_000);
    expect([digest(readFileSync(out)), readdirSync(disk).sort()]).toEqual([old, ['home', 'out.csv']]);
    await outputOf(['export', 'points', '--out', out], place);
    expect(digest(readFileSync(out))).toBe(digest(await outputOf(['export', 'points'], roomy)));
  });
});
