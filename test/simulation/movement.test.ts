import { describe, expect, it } from 'vitest';
import { getCity } from '../../server/simulation/city/city.ts';
import { isOnLand } from '../../server/simulation/city/land.ts';
import { distanceM, parsePoints, pointBetween } from '../../server/simulation/city/plane.ts';
import { planDay } from '../../server/simulation/movement/day-plan.ts';
import { positionAt } from '../../server/simulation/movement/itinerary.ts';
import { createStudent } from '../../server/simulation/movement/student.ts';

const TOP_SPEED_MPS = { stay: 0, walk: 1.8, bike: 6.4, bus: 15, car: 29, rail: 23 };
const students = Array.from({ length: 40 }, (_, index) => createStudent(3, index));
const days = students.flatMap((student) => [0, 5].map((day) => ({ student, day, plan: planDay(student, day) })));

describe('the city', () => {
  it('tells land from sea and reservoir', () => {
    expect(parsePoints('1.304,103.832 1.250,103.900 1.370,103.805').map(isOnLand)).toEqual([true, false, false]);
  });

  it('has every school and venue on land', () => {
    const { towns, attractions } = getCity();
    const places = [...attractions, ...towns.flatMap((town) => [...town.schools, ...town.venues])];
    expect(places.filter((place) => !isOnLand(place))).toHaveLength(0);
  });
});

describe('planDay', () => {
  it('covers the day without a break, from home to home', () => {
    for (const { student, plan } of days) {
      const { segments } = plan;
      const breaks = segments
        .slice(1)
        .filter((next, i) => next.startS !== segments[i].endS || next.from !== segments[i].to);
      expect(breaks).toHaveLength(0);
      expect(segments[0].startS).toBe(0);
      expect(plan.nowS).toBeCloseTo(86_400);
      expect(distanceM(segments[0].from, student.home) + distanceM(plan.here, student.home)).toBeCloseTo(0);
    }
  });

  it('is at school on a weekday morning, and not on Saturday', () => {
    for (const { student, day, plan } of days) {
      const position = positionAt(plan.segmentAt(36_000), 36_000);
      expect(distanceM(position, student.school) < 1).toBe(day === 0);
    }
  });

  it('stays on land', () => {
    const points = days.flatMap(({ plan }) => plan.segments.map(({ from, to }) => pointBetween(from, to, 0.5)));
    expect(points.filter((point) => !isOnLand(point))).toEqual([]);
  });

  it("keeps to each mode's speed, and changes speed gradually", () => {
    const faults = [];
    for (const { plan } of days) {
      let lastMps = 0;
      for (const { mode, from, to, startS, endS, speedUp } of plan.segments) {
        const meanMps = distanceM(from, to) / (endS - startS);
        const [startMps, endMps] = [meanMps * (1 - speedUp), meanMps * (1 + speedUp)];
        const isSmooth = Math.abs(startMps - lastMps) < 0.05 && Math.abs(endMps - startMps) < 1.7 * (endS - startS);
        if (!isSmooth || endMps > TOP_SPEED_MPS[mode]) faults.push({ mode, lastMps, startMps, endMps });
        lastMps = endMps;
      }
    }
    expect(faults).toEqual([]);
  });

  it('stops trains at stations only', () => {
    const halts = days.flatMap(({ plan }) => plan.segments.filter((s) => s.mode === 'rail' && s.from === s.to));
    expect(halts.length).toBeGreaterThan(50);
    const { platforms } = getCity().railway;
    expect(halts.every(({ from }) => platforms.some((platform) => distanceM(platform, from) < 1))).toBe(true);
  });
});
