import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { LabelledTrack } from '../../../../scripts/training/labelled-track.ts';
import { readHelsinki, readMobilityNet } from '../../../../scripts/training/recorded-tracks.ts';
import { MODES } from '../../../../server/analysis/diary/diary.ts';
import { packagePath } from '../../../../server/core/paths.ts';

const DATA = packagePath('../shared/data');
const modesIn = (tracks: LabelledTrack[]) =>
  MODES.filter((_, mode) => tracks.flat().some(({ label }) => label === mode));

describe.skipIf(!existsSync(DATA))("the shipped model's training data (skipped without ../shared/data)", () => {
  test('MobilityNet has three routes and all five modes', () => {
    const routes = [...readMobilityNet(`${DATA}/mobilitynet`).values()];
    expect([routes.length, routes.flat(2).length]).toEqual([3, 134_040]);
    expect(modesIn(routes.flat())).toEqual(MODES);
  });

  test("Helsinki's log labels only rides", () => {
    const tracks = readHelsinki(`${DATA}/helsinki`);
    expect([tracks.length, tracks.flat().length]).toEqual([8, 6030]);
    expect(modesIn(tracks)).toEqual(['bus', 'car', 'rail']);
  });

  test('a folder of other files is refused', () => {
    expect(() => readMobilityNet(`${DATA}/helsinki`)).toThrow('has no column "participant"');
  });
});
