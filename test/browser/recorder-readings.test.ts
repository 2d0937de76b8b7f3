import { afterEach, expect, test, vi } from 'vitest';
import { accelerationSign, EventClock, samplesOf } from '../../web/recorder/readings.ts';

afterEach(() => vi.restoreAllMocks());

test('an iPhone at rest face up reads as an Android phone does, and its rotation keeps its signs', () => {
  const sign = accelerationSign({ userAgent: 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X)' });
  const event = {
    accelerationIncludingGravity: { x: 1, y: -2, z: -9.8 },
    rotationRate: { alpha: 90, beta: 0, gamma: 0 },
  };
  expect(samplesOf(event as DeviceMotionEvent, 5, sign)).toEqual([
    { timeMs: 5, x: -1, y: 2, z: 9.8 },
    { timeMs: 5, sensor: 'gyroscope', x: 1.5708, y: 0, z: 0 },
  ]);
  expect(accelerationSign({ userAgent: 'Mozilla/5.0 (Linux; Android 10; K)' })).toBe(1);
});

test('a device with no sensors gives no samples', () => {
  const event = { accelerationIncludingGravity: { x: null, y: null, z: null }, rotationRate: null };
  expect(samplesOf(event as DeviceMotionEvent, 5, 1)).toEqual([]);
});

test('times keep their spacing while the wall clock jitters, and follow it after a sleep', () => {
  const clock = new EventClock();
  const timeOf = (stampMs: number, wallMs: number) => {
    vi.spyOn(performance, 'now').mockReturnValue(stampMs);
    vi.spyOn(Date, 'now').mockReturnValue(wallMs);
    return clock.timeOf(stampMs);
  };
  expect([timeOf(0, 1e12), timeOf(20, 1e12 + 33), timeOf(40, 1e12 + 60_040)]).toEqual([1e12, 1e12 + 20, 1e12 + 60_040]);
});
