import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbersOf } from '../../../server/core/table.ts';
import { encodeTable } from '../../../server/formats/chunk/table-codec.ts';
import { mainStreams, planPieces } from '../../../server/jobs/motion/pieces.ts';
import { segmentsOf } from '../../../server/jobs/motion/segments.ts';
import type { Stream } from '../../../server/store/streams.ts';
import { check, cutAt } from '../../support/property.ts';

const HOUR_MS = 3_600_000;

/** Each chunk claims `points` samples, so that few make a piece. */
function segments(chunks: number[][], points: number) {
  const outlines = chunks.map((times, id) => ({
    id,
    streamId: 1,
    points,
    firstMs: times[0],
    lastMs: times[times.length - 1],
  }));
  const encoded = chunks.map((times) =>
    encodeTable({ rows: times.length, columns: new Map([['time', { values: Float64Array.from(times) }]]) }),
  );
  return [...planPieces({} as Stream, outlines)].flatMap((piece) =>
    Array.from(segmentsOf({ ...piece, chunks: piece.outlines.map(({ id }) => encoded[id]) }), (table) => [
      ...numbersOf(table, 'time'),
    ]),
  );
}

function everySecond(fromMs: number, count: number) {
  return Array.from({ length: count }, (_, at) => fromMs + 1000 * at);
}

test('every sample is in one segment, and the cuts do not depend on chunks or pieces', () => {
  const pause = fc.constantFrom(500, 1001, 60_000, HOUR_MS - 400_000, HOUR_MS, 5 * HOUR_MS);
  const recordings = fc.array(fc.tuple(pause, fc.integer({ min: 1, max: 900 })), { minLength: 1, maxLength: 8 });
  const startMs = fc.integer({ min: -400_000, max: 10_000 });
  check(
    fc.property(
      recordings,
      startMs,
      fc.array(fc.nat()),
      fc.constantFrom(1, 40_000, 200_000),
      (parts, start, cuts, points) => {
        const times: number[] = [];
        for (const [pauseMs, count] of parts) times.push(...everySecond((times.at(-1) ?? start) + pauseMs, count));
        const whole = segments([times], 1);
        expect(whole.flat().join()).toBe(times.join());
        const chunks = cutAt(times, cuts).filter((chunk) => chunk.length > 0);
        expect(segments(chunks, points).join('|')).toBe(whole.join('|'));
      },
    ),
  );
});

test('a recording is cut on the hour only if it goes on for five more minutes', () => {
  const lengths = (times: number[]) => segments([times], 1).map(({ length }) => length);
  expect(lengths([...everySecond(HOUR_MS - 10_000, 100), ...everySecond(HOUR_MS + 200_000, 7)])).toEqual([100, 7]);
  expect(lengths(everySecond(HOUR_MS - 10_000, 4000))).toEqual([10, 3600, 390]);
});

test("the main stream has gravity, then is a phone's, then is the longest", () => {
  const usual = { participantId: 1, sensor: 'accelerometer', deviceType: 'phone', hasGravity: true, samples: 10 };
  const mainOf = (...changes: object[]) =>
    mainStreams(changes.map((change, id) => ({ ...usual, id, ...change }) as Stream)).map(({ id }) => id);
  expect(mainOf({ hasGravity: false, samples: 99 }, { deviceType: 'watch' })).toEqual([1]);
  expect(mainOf({ deviceType: 'watch', samples: 99 }, {}, { samples: 11 })).toEqual([2]);
  expect(mainOf({ sensor: 'gyroscope' }, { participantId: 2 })).toEqual([1]);
});
