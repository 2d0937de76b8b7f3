import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MODES } from '../../../../server/analysis/diary/diary.ts';
import { parseModeModel, serialiseModeModel } from '../../../../server/analysis/diary/modes/model.ts';
import { UserError } from '../../../../server/core/errors.ts';
import { check } from '../../../support/property.ts';
import { SHIPPED_JSON } from './tracks.ts';

const SHIPPED = parseModeModel(SHIPPED_JSON);
const changed = (change: object) => JSON.stringify({ ...SHIPPED, trees: SHIPPED.trees.slice(0, 1), ...change });

test('the shipped model is small, knows all modes, and is written back as it was', () => {
  expect(SHIPPED_JSON.length).toBeLessThan(400_000);
  expect(SHIPPED.modes).toEqual(MODES);
  expect(serialiseModeModel(SHIPPED)).toBe(SHIPPED_JSON);
});

test('a byte order mark and unknown fields are dropped', () => {
  expect(parseModeModel(`\uFEFF${changed({ note: 'mine' })}`)).toEqual(parseModeModel(changed({})));
});

test.each([
  ['cut short', SHIPPED_JSON.slice(0, 999)],
  ['"format"', 'null'],
  ['another version', changed({ version: 0 })],
  ['another version', changed({ features: SHIPPED.features.toReversed() })],
  ['"modes"', changed({ modes: ['walk'] })],
  ['"modes"', changed({ modes: ['walk', 'walk'] })],
  ['"modes"', changed({ modes: ['walk', 'bike', 'air'] })],
  ['no trees', changed({ trees: [] })],
  ['tree 1 is damaged', changed({ modes: ['walk', 'bike'] })],
  ['tree 2 is damaged', changed({ trees: [SHIPPED.trees[0], {}] })],
])('a bad file is refused with its cause: %s', (cause, json) => {
  expect(() => parseModeModel(json)).toThrow(cause);
});

test('any other JSON in any field is a user error', () => {
  check(
    fc.property(fc.constantFrom('format', 'modes', 'features', 'trees'), fc.jsonValue(), (field, value) => {
      expect(() => parseModeModel(changed({ [field]: value }))).toThrow(UserError);
    }),
  );
});
