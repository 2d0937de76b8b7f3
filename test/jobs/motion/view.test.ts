import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tableOf } from '../../../server/core/table.ts';
import { encodeTable } from '../../../server/formats/chunk/table-codec.ts';
import { importMotion } from '../../../server/jobs/motion/import/import-motion.ts';
import { bucketOf, digestChunks } from '../../../server/jobs/motion/view/digest.ts';
import { drawSignal } from '../../../server/jobs/motion/view/draw-signal.ts';
import { outlineStream } from '../../../server/jobs/motion/view/outline-stream.ts';
import { thinStretches } from '../../../server/jobs/motion/view/view-activities.ts';
import { simulateMotionCsv } from '../../../server/simulation/motion/motion-csv.ts';
import { simulateMotion } from '../../../server/simulation/motion/simulate-motion.ts';
import { servedStudy } from '../../support/server.ts';

type Row = { time: number; x: number; label?: string | null };
const chunkOf = (rows: Row[]) =>
  encodeTable(
    tableOf(
      rows.map((row) => ({ ...row, y: 0, z: -row.x })),
      ['time', 'x', 'y', 'z', 'label'],
    ),
  );
const rowsOf = (count: number, row: (index: number) => Row) => Array.from({ length: count }, (_, index) => row(index));

describe('what the Motion page draws', () => {
  test('a bucket has the least and greatest of its samples, however they are chunked', () => {
    const steps = fc.array(fc.tuple(fc.constantFrom(1, 20, 5000), fc.integer({ min: 1, max: 99 })), {
      minLength: 2,
      maxLength: 200,
      size: 'max',
    });
    fc.assert(
      fc.property(steps, fc.nat(), fc.integer({ min: 1, max: 300 }), (moves, cut, buckets) => {
        let time = 0;
        const rows = moves.map(([stepMs, x]) => {
          time += stepMs;
          return { time, x };
        });
        const at = 1 + (cut % (rows.length - 1));
        const period = { fromMs: time / 5, untilMs: time, buckets };
        const expected = new Map<number, number[]>();
        for (const row of rows.filter((one) => one.time >= period.fromMs && one.time < period.untilMs)) {
          expected.set(bucketOf(row.time, period), [...(expected.get(bucketOf(row.time, period)) ?? []), row.x]);
        }
        const { x, z } = drawSignal({ chunks: [chunkOf(rows.slice(0, at)), chunkOf(rows.slice(at))], period });
        expect(x.min).toEqual([...expected.values()].map((values) => Math.min(...values)));
        expect(z.min).toEqual([...expected.values()].map((values) => -Math.max(...values)));
        expect(x.max).toEqual(z.min.map((value) => -value));
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  test('labels end at gaps and at unlabelled samples', () => {
    const rows = rowsOf(40, (index) => ({
      time: index * 100 + (index >= 30 ? 5000 : 0),
      x: 1,
      label: index >= 10 && index < 20 ? null : '__proto__',
    }));
    const { labels } = drawSignal({ chunks: [chunkOf(rows)], period: { fromMs: 0, untilMs: 10_000, buckets: 100 } });
    expect(labels.map(({ startMs, endMs }) => [startMs, endMs])).toEqual([
      [0, 1000],
      [2000, 2900],
      [8000, 8900],
    ]);
    expect(outlineStream(digestChunks({ chunks: [chunkOf(rows)] }))).toMatchObject({
      rateHz: 10,
      labels: [{ activity: '__proto__', durationS: 2.8 }],
    });
  });

  test('a slow sensor is one recording, and very many recordings become few', () => {
    const outlineOf = (chunks: Row[][]) => outlineStream(digestChunks({ chunks: chunks.map(chunkOf) }));
    expect(outlineOf([rowsOf(100, (index) => ({ time: index * 10_000, x: 1 }))]).recordings).toEqual([
      { startMs: 0, endMs: 990_000 },
    ]);
    const { recordings } = outlineOf(
      Array.from({ length: 1500 }, (_, index) => [{ time: 2000 * index + index ** 2, x: 1 }]),
    );
    expect(recordings).toHaveLength(1000);
    expect(recordings[0]).toEqual({ startMs: 0, endMs: 2000 * 500 + 500 ** 2 });
  });

  test('the longest of crowded stretches stands for them', () => {
    const stretch = (startMs: number, endMs: number, activity: string) => ({ startMs, endMs, activity, confidence: 1 });
    const stretches = [stretch(0, 1, 'a'), stretch(1, 40, 'b'), stretch(40, 45, 'a'), stretch(60, 99, 'c')];
    expect(thinStretches(stretches, 2)).toEqual([stretch(0, 45, 'b'), stretch(60, 99, 'c')]);
  });

  test('the API serves a long stream from hours down to its samples, and refuses what is not there', async () => {
    const study = await servedStudy();
    const bouts = [
      { activity: 'Sitting', durationS: 21_000 },
      { activity: 'Jogging', durationS: 600, gapS: 3600 },
    ] as const;
    const long = { seed: 1, index: 0, bouts };
    const path = study.write(Buffer.concat([...simulateMotionCsv([long, { seed: 1, index: 1, bouts: [bouts[1]] }])]));
    await importMotion(study.context, { dataset: 'default', inputs: [{ path }] });
    const get = async (rest: string) => (await study.ask(`/datasets/default/motion/${rest}`)).body;
    const list = async (query: string) => (await study.ask(`/datasets/default/participants?${query}`)).body;
    expect(await list('has=samples&offset=1')).toEqual({
      participants: [{ id: '2', points: 0, samples: 30_000, firstMs: null, lastMs: null }],
      total: 2,
    });
    expect((await list('has=points')).total).toBe(0);

    const [{ id, firstMs, lastMs }] = (await get('streams?participant=1')).streams;
    const outline = await get(`streams/${id}/outline?participant=1`);
    expect(outline.rateHz).toBeCloseTo(50);
    expect(outline.recordings).toHaveLength(2);
    expect(outline.liveliestMs).toBeGreaterThanOrEqual(outline.recordings[1].startMs);

    const signalOf = (fromMs: number, untilMs: number) =>
      get(`streams/${id}/signal?participant=1&fromMs=${fromMs}&untilMs=${untilMs}`);
    const { y } = simulateMotion(long);
    const whole = await signalOf(firstMs, lastMs + 1);
    expect(whole.startMs.length).toBeLessThanOrEqual(1000);
    expect(Math.max(...whole.y.max)).toBe(y.reduce((most, value) => Math.max(most, value)));
    expect(whole.labels.map(({ activity }: { activity: string }) => activity)).toEqual(['Sitting', 'Jogging']);
    expect((await signalOf(firstMs, firstMs + 200)).y.min).toEqual([...y.subarray(0, 10)]);
    expect((await signalOf(0, 1)).startMs).toEqual([]);

    expect(await get('activities?participant=1')).toEqual({ stretches: [], totals: [] });
    expect((await signalOf(5, 5)).error.message).toBe('untilMs must be later than fromMs.');
    expect((await get(`streams/${id}/outline?participant=2`)).error.message).toContain('has no stream');
  });
});
