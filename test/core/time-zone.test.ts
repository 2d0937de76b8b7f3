import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDay, HOUR_MS, parseOffsetMs, TimeZone } from '../../server/core/time-zone.ts';
import { check } from '../support/property.ts';

test.each([
  ['Europe/Berlin', '2024-03-31T01:00Z'],
  ['Europe/Berlin', '2024-10-27T01:00Z'],
  ['America/Sao_Paulo', '2018-02-18T02:00Z'],
  ['America/St_Johns', '2024-11-03T04:30Z'],
  ['Australia/Lord_Howe', '2024-04-06T15:00Z'],
  ['Africa/Cairo', '2024-04-25T22:00Z'],
  ['Pacific/Auckland', '2024-09-28T14:00Z'],
])('clock times in %s agree with Intl around the change at %s, and lead back', (name, change) => {
  const zone = new TimeZone(name);
  const clock = new Intl.DateTimeFormat('sv-SE', { timeZone: name, dateStyle: 'short', timeStyle: 'medium' });
  const seconds = fc.oneof(fc.integer({ min: -4000, max: 4000 }), fc.integer({ min: -200_000, max: 200_000 }));
  const property = fc.property(seconds, (second) => {
    const timeMs = Date.parse(change) + 1000 * second;
    const shown = clock.format(timeMs);
    const wallMs = Date.parse(`${shown.replace(' ', 'T')}Z`);
    expect(timeMs + zone.offsetMsAt(timeMs)).toBe(wallMs);
    expect(formatDay(zone.dayNumberOf(timeMs))).toBe(shown.slice(0, 10));
    expect([zone.firstInstant(wallMs), zone.lastInstant(wallMs)]).toContain(timeMs);
  });
  check(property);
});

test('a repeated clock time has two instants, and a skipped one takes the offset from before', () => {
  const zone = new TimeZone('Europe/Berlin');
  const instants = (wall: string) => [zone.firstInstant(Date.parse(wall)), zone.lastInstant(Date.parse(wall))];
  expect(instants('2024-10-27T02:30Z')).toEqual(['2024-10-27T00:30Z', '2024-10-27T01:30Z'].map(Date.parse));
  expect(instants('2024-03-31T02:30Z')).toEqual(['2024-03-31T01:30Z', '2024-03-31T01:30Z'].map(Date.parse));
});

test('reads fixed offsets, and refuses what is no zone', () => {
  const hours = ['Z', '+08:00', '-0330', 'GMT+8', 'UTC−5'].map((text) => Number(parseOffsetMs(text)) / HOUR_MS);
  expect(hours).toEqual([0, 8, -3.5, 8, -5]);
  for (const name of ['+19', 'Mars/Olympus', '']) expect(() => new TimeZone(name)).toThrow(/is not a time zone/);
});
