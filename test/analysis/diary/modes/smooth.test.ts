import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeCostsOf, smoothModes } from '../../../../server/analysis/diary/modes/smooth.ts';
import { check } from '../../../support/property.ts';

const MODES = ['walk', 'bus', 'car'] as const;

/** Each letter is a slice of which the model is sure: w, b or c. */
function smoothed(letters: string, seconds = Array.from(letters, () => 20)) {
  const chances = Float64Array.from([...letters].flatMap((letter) => MODES.map((mode) => +(mode[0] === letter))));
  return Array.from(
    smoothModes(chances, Float64Array.from(seconds), changeCostsOf(MODES)),
    (mode) => MODES[mode][0],
  ).join('');
}

test('a spell of another vehicle is smoothed away, but a walk as long is kept', () => {
  const ride = 'b'.repeat(30);
  expect(smoothed(`${ride}cccccc${ride}`)).toBe(`${ride}bbbbbb${ride}`);
  expect(smoothed(`${ride}wwwwww${ride}`)).toBe(`${ride}wwwwww${ride}`);
});

test('no leg of a trip with several is under 45 s', () => {
  const slice = fc.tuple(fc.constantFrom('w', 'b', 'c'), fc.integer({ min: 1, max: 90 }));
  check(
    fc.property(fc.array(slice, { maxLength: 40, size: 'max' }), (slices) => {
      const seconds = slices.map(([, own]) => own);
      const legs = [...smoothed(slices.map(([letter]) => letter).join(''), seconds).matchAll(/(.)\1*/g)];
      const legSeconds = legs.map(({ index, 0: leg }) =>
        seconds.slice(index, index + leg.length).reduce((a, b) => a + b),
      );
      expect(legs.length <= 1 || legSeconds.every((own) => own >= 45)).toBe(true);
    }),
  );
});
