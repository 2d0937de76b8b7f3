import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IsoTimeReader } from '../../../server/formats/cells/iso-time.ts';
import { epochTextToMs } from '../../../server/formats/cells/numeric-time.ts';
import { parseWrittenTime } from '../../../server/formats/cells/written-time.ts';

const instantOf = (text: string) => {
  const time = parseWrittenTime(text, undefined);
  return time === undefined ? Number.NaN : time.wallMs - (time.offsetMs ?? 0);
};
const anyTimeMs = fc.integer({ min: 1e11, max: 4.1e12 });

test.each([
  '2016-07-21T20:05:00Z',
  '2016-07-22T04:05:00+0800',
  '2016-07-22 04:05:00.000000 +08',
  '2016-07-21T16:35-03:30',
  '2016-07-22T04:05:00+08:00[Asia/Singapore]',
  '2016-07-21 20:05:00 +0000 UTC',
  '2016-07-21 22:05:00,000 CEST',
  '20160721T200500Z',
  '2016/7/21 20:05',
  '2016:07:21 20:05:00',
  '2016年7月21日 20:05',
  '21/07/2016 20:05',
  '21.7.16, 20.05.00',
  '21-Jul-16 8:05 pm',
  '21st July 2016 at 20:05',
  'Jul 21, 2016, 8:05:00\u202fPM',
  'Thu, 21 Jul 2016 20:05:00 GMT',
  'Thu Jul 21 20:05:00 UTC 2016',
  'Fri Jul 22 2016 04:05:00 GMT+0800 (Singapore Standard Time)',
])('reads %s', (text) => {
  expect(new Date(instantOf(text)).toISOString()).toBe('2016-07-21T20:05:00.000Z');
});

test('knows midnight and noon on a 12-hour clock', () => {
  expect(['12:00 AM', '12:00 PM'].map((clock) => new Date(instantOf(`2016-07-21 ${clock}`)).getUTCHours())).toEqual([
    0, 12,
  ]);
});

test.each([
  '2015-02-29 00:00',
  '2016-13-01 00:00',
  '2016-07-21 25:00',
  '2016-07-21 13:00 PM',
  '2016-07-21 20:05 or so',
  '',
])('refuses %j', (text) => expect(instantOf(text)).toBeNaN());

test('reads back any ISO time and any epoch time', () => {
  const property = fc.property(anyTimeMs, fc.integer({ min: 0, max: 999 }), (timeMs, finer) => {
    const digits = String(finer).padStart(3, '0');
    expect(instantOf(new Date(timeMs).toISOString())).toBe(timeMs);
    for (const text of [(timeMs / 1000).toFixed(3), `${timeMs}`, `${timeMs}${digits}`, `${timeMs}999${digits}`]) {
      expect(epochTextToMs(text)).toBe(timeMs);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('the short cut for ISO times never disagrees with the general parser', () => {
  const reader = new IsoTimeReader();
  let taken = 0;
  const ending = fc.constantFrom('', 'Z', '.5', '.123456789Z', '+08:00', '.25-03:30');
  const property = fc.property(
    anyTimeMs,
    ending,
    fc.nat(60),
    fc.constantFrom(...'0369-:.TZ +x'),
    (timeMs, end, at, character) => {
      const clean = new Date(timeMs).toISOString().slice(0, 19) + end;
      const text = at < clean.length ? clean.slice(0, at) + character + clean.slice(at + 1) : clean;
      if (!reader.read(Buffer.from(text), 0, text.length)) return;
      taken++;
      expect(reader.wallMs - (reader.offsetMs || 0)).toBe(instantOf(text));
    },
  );
  fc.assert(property, { seed: 2, numRuns: 5000 });
  expect(taken).toBeGreaterThan(2500);
});
