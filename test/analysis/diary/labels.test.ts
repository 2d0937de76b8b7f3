import { expect, test } from 'vitest';
import { MODES } from '../../../server/analysis/diary/diary.ts';
import { labelOf, labelPoints } from '../../../server/analysis/diary/labels.ts';

test.each([
  ['walk', ['Walking', ' WALK ', 'ON_FOOT']],
  ['bike', ['cycling', 'ON_BICYCLE', 'E-Bike']],
  ['bus', ['Bus', 'IN_BUS', 'by coach']],
  ['car', ['taxi', 'Driving', 'IN_PASSENGER_VEHICLE']],
  ['rail', ['subway', 'train', 'Tram', 'light_rail', 'Light Rail', 'metro']],
  [undefined, ['boat', 'airplane', 'air', 'run', 'IN_VEHICLE', 'constructor', '3', '']],
])('%s is what %j mean', (mode, texts) => {
  expect(texts.map((text) => MODES[labelOf(text)])).toEqual(texts.map(() => mode));
});

const timeMs = Float64Array.of(0, 10, 20, 30, 40, 50);

test('a correction wins, with both its ends, and unknown texts are counted', () => {
  const column = { values: Float64Array.of(0, 1, 1, Number.NaN, 1, 0), texts: ['taxi', 'boat'] };
  const { labels, unknown } = labelPoints(timeMs, column, [
    { startMs: 20, endMs: 30, mode: 'bus' },
    { startMs: 45, endMs: 99, mode: 'air' },
  ]);
  expect([...labels]).toEqual([3, -1, 2, 2, -1, -1]);
  expect(Object.fromEntries(unknown)).toEqual({ boat: 2, air: 1 });
  expect(column.values[2]).toBe(1);
});

test('corrections label points that have no text', () => {
  expect([...labelPoints(timeMs, undefined, [{ startMs: 5, endMs: 25, mode: 'bike' }]).labels]).toEqual([
    -1, 1, 1, -1, -1, -1,
  ]);
});
