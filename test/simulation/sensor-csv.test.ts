import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { participantsForRows } from '../../server/simulation/cohort.ts';
import { type CohortOptions, simulateSensorCsv } from '../../server/simulation/sensor-csv.ts';
import { simulateTrack } from '../../server/simulation/track.ts';

const HEADER =
  'nid,timestamp,lat,lon,steps,hum,irtemp,light,noise,press,temp,mode,cmode,acc,ts_week,ts_weekday,period,week_day,id_week_day';
const ROW =
  /^(5\d{5}),\d{10},(?:1\.\d{6},10[34]\.\d{6}|,),\d+,\d\d\.\d,\d\d\.\d\d,\d+,\d\d,10\d{4},\d\d\.\d\d,[0-6],[0-6],\d+,(\d\d?),([1-7]),[ap]m,\2_\3,\1_\2_\3$/;
const cohort = { seed: 7, participants: 4, days: 3 };

const linesOf = (options: CohortOptions) =>
  Buffer.concat([...simulateSensorCsv(options)])
    .toString()
    .split('\n')
    .slice(0, -1);
const rowsOf = (options: CohortOptions) => linesOf(options).slice(1);
const column = (rows: string[], index: number) => rows.map((row) => row.split(',')[index]);

describe('simulateSensorCsv', () => {
  it('writes the sensor layout, across chunk boundaries', () => {
    const [header, ...rows] = linesOf({ seed: 1, participants: 10, days: 8 });
    expect(header).toBe(HEADER);
    expect(rows.length).toBeGreaterThan(15_000);
    expect(rows.filter((row) => !ROW.test(row))).toEqual([]);
    expect(rows[0]).toMatch(/^500001,.*,28,2,am,28_2,500001_28_2$/);
    expect(rows.at(-1)).toMatch(/,500010_29_2$/);
  });

  it('writes the points of the track', () => {
    const [day] = simulateTrack({ seed: 7, index: 0, days: 1 });
    const rows = rowsOf({ seed: 7, participants: 1, days: 1 });
    expect(column(rows, 1).map(Number)).toEqual([...day.epochS]);
    expect(column(rows, 3)).toEqual([...day.lon].map((lon) => (Number.isNaN(lon) ? '' : lon.toFixed(6))));
    expect(column(rows, 4).map(Number)).toEqual([...day.steps]);
  });

  it('adds the label and changes nothing else', () => {
    const options = { seed: 1, participants: 20, days: 2 };
    const lines = linesOf({ ...options, withLabel: true });
    expect(new Set(column(lines, 19))).toEqual(new Set(['label', '', 'walk', 'bike', 'bus', 'car', 'rail']));
    expect(lines.map((line) => line.slice(0, line.lastIndexOf(',')))).toEqual(linesOf(options));
  });

  it('makes each student from the seed and the index alone', () => {
    const fewer = rowsOf({ ...cohort, participants: 2, days: 2 });
    expect(rowsOf(cohort).filter((row) => /50000[12]_28_[23]$/.test(row))).toEqual(fewer);
    expect(rowsOf({ ...cohort, seed: 8 })[0]).not.toBe(fewer[0]);
  });

  it('holds the same rows in every order, and exactly maxRows of them', () => {
    const property = fc.property(fc.nat(), fc.nat(6000), (seed, maxRows) => {
      const all = new Set(rowsOf({ ...cohort, seed }));
      const rows = rowsOf({ ...cohort, seed, maxRows });
      expect(rows).toHaveLength(Math.min(maxRows, all.size));
      expect(rows.every((row) => all.has(row))).toBe(true);
      const timeOf = (row: string) => Number(row.slice(7, 17));
      expect(rowsOf({ ...cohort, seed, maxRows, order: 'time' })).toEqual(
        rows.toSorted((a, b) => timeOf(a) - timeOf(b)),
      );
      expect(rowsOf({ ...cohort, seed, maxRows, order: 'shuffled' }).sort()).toEqual(rows);
    });
    fc.assert(property, { seed: 1, numRuns: 10, examples: [[1, 0]] });
  });

  it('mixes the participants when shuffled', () => {
    expect(new Set(column(rowsOf({ ...cohort, order: 'shuffled' }).slice(0, 50), 0)).size).toBe(4);
  });

  it('keeps every participant when maxRows ends the study early', () => {
    expect(new Set(column(rowsOf({ seed: 1, participants: 30, days: 5, maxRows: 900 }), 0)).size).toBe(30);
  });

  it('finds the fewest participants for a number of rows', () => {
    const participants = participantsForRows({ seed: 1, participants: 1, days: 2 }, 5000);
    expect(rowsOf({ seed: 1, days: 2, participants }).length).toBeGreaterThanOrEqual(5000);
    expect(rowsOf({ seed: 1, days: 2, participants: participants - 1 }).length).toBeLessThan(5000);
  });

  it.each([{ participants: 0 }, { days: 1.5 }, { seed: Number.NaN }, { maxRows: -1 }, { order: 'random' }])(
    'names the bad option in %o',
    (bad) => {
      expect(() => rowsOf({ ...cohort, ...bad } as CohortOptions)).toThrow(`${Object.keys(bad)[0]} must be`);
    },
  );
});
