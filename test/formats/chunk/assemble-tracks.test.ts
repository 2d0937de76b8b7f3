import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Chunk } from '../../../server/core/chunk.ts';
import { tableOf } from '../../../server/core/table.ts';
import { assembleTracks } from '../../../server/formats/chunk/assemble-tracks.ts';
import { groupByParticipant, toBuckets } from '../../../server/formats/chunk/buckets.ts';
import { CHUNK_POINTS, toChunks } from '../../../server/formats/chunk/chunking.ts';
import { mergeChunks } from '../../../server/formats/chunk/merge.ts';
import { decodeTable } from '../../../server/formats/chunk/table-codec.ts';
import { check, cutAt, shuffled } from '../../support/property.ts';
import { recordsOf } from '../../support/tables.ts';

type Point = { time: number; lat: number | null; steps: number | null; label: string | null };
type Row = Point & { participant: string };
const COLUMNS = ['time', 'lat', 'steps', 'label'] as const;

const point = (time: number, rest: Partial<Point> = {}): Point => ({ time, lat: 1, steps: null, label: null, ...rest });
const chunksOf = (points: readonly Point[]) => toChunks(tableOf(points, COLUMNS));
const keyOf = (row: Record<string, unknown>) => `${row.time} ${row.lat} ${row.steps} ${row.label}`;

/** The points of a track's chunks, which must describe themselves truly and follow one another in time. */
function pointsOf(chunks: readonly Chunk[]) {
  return chunks.flatMap(({ data, points, firstMs, lastMs }, index) => {
    const records = recordsOf(decodeTable(data), COLUMNS);
    expect([records.length, records[0].time, records.at(-1)?.time]).toEqual([points, firstMs, lastMs]);
    if (index > 0) expect(firstMs).toBeGreaterThan(chunks[index - 1].lastMs);
    return records;
  });
}

function sliceOf(rows: readonly Row[], hasSteps = true) {
  return { bytes: toBuckets(groupByParticipant(tableOf(rows, ['participant', ...COLUMNS]))).bytes, hasSteps };
}

/** Imports, each a list of blocks, as they would be stored one after the other. */
function importAll(imports: readonly (readonly Row[])[][]) {
  const stored = new Map<string, Chunk[]>();
  for (const blocks of imports) {
    const slices = blocks.filter((rows) => rows.length > 0).map((rows) => sliceOf(rows));
    for (const { participant, chunks } of assembleTracks(slices)) {
      stored.set(participant, mergeChunks([...(stored.get(participant) ?? []), ...chunks]));
    }
  }
  return new Map(Array.from(stored, ([participant, chunks]) => [participant, pointsOf(chunks).map(keyOf).join()]));
}

function expectedTracks(rows: readonly Row[]) {
  const inOrder = rows.toSorted((a, b) => a.time - b.time);
  const trackOf = (id: string) => [...new Set(inOrder.filter((row) => row.participant === id).map(keyOf))].join();
  return new Map(Array.from(new Set(rows.map((row) => row.participant)), (id) => [id, trackOf(id)]));
}

describe('tracks', () => {
  const anyRow = fc.record({
    participant: fc.constantFrom('a', 'a', 'a', 'a', 'b', '学生', '007'),
    time: fc.nat(700),
    lat: fc.constantFrom(1.25, 1.5, null),
    steps: fc.nat(1),
    label: fc.constantFrom('bus', 'walk'),
  });
  const anyCuts = fc.array(fc.nat(), { maxLength: 3 });

  // The larger size gives a participant finished chunks in some blocks, and loose points in others.
  test.each([
    [40, 150],
    [2500, 20],
  ])(
    'of up to %i rows keep the order of arrival at equal times, however blocks and imports split them',
    (size, runs) => {
      const anyRows = fc.array(anyRow, { minLength: size >> 1, maxLength: size, size: 'max' });
      const property = fc.property(anyRows, anyCuts, anyCuts, fc.boolean(), (some, importCuts, blockCuts, isSorted) => {
        const rows = isSorted ? some.toSorted((a, b) => a.participant.localeCompare(b.participant)) : some;
        const imports = cutAt(rows, importCuts).map((part) => cutAt(part, blockCuts));
        expect(importAll(imports)).toEqual(expectedTracks(rows));
        expect(importAll([...imports, [rows]])).toEqual(expectedTracks(rows));
      });
      check(property, runs);
    },
  );

  test('do not depend on the order of rows', () => {
    const rows = Array.from({ length: 3000 }, (_, i) => ({ ...point(i, { steps: i }), participant: `p${i % 401}` }));
    expect(importAll([cutAt(shuffled(rows, 1), [700, 2000])])).toEqual(expectedTracks(rows));
  });

  test('have steps if any of their files had the column', () => {
    const [a, b] = ['a', 'b'].map((participant) => ({ ...point(1), participant }));
    const tracks = assembleTracks([sliceOf([a, b], false), sliceOf([b], true)]);
    expect(Object.fromEntries(tracks.map((track) => [track.participant, track.hasSteps]))).toEqual({
      a: false,
      b: true,
    });
  });
});

describe('merging', () => {
  const series = (count: number, timeOf: (i: number) => number, steps = 0) =>
    Array.from({ length: count }, (_, i) => point(timeOf(i), { steps }));

  test('interleaves tracks that are longer than its window', () => {
    const [first, second] = [series(75_000, (i) => 2 * i, 1), series(75_000, (i) => 3 * i, 2)];
    const merged = pointsOf(mergeChunks([...chunksOf(first), ...chunksOf(second)]));
    const expected = [...first, ...second].sort((a, b) => a.time - b.time);
    expect(merged.length).toBe(expected.length);
    expect(merged.findIndex((row, i) => row.time !== expected[i].time || row.steps !== expected[i].steps)).toBe(-1);
  });

  test('passes on untouched chunks with their ids, and joins tiny ones', () => {
    const stored = chunksOf(series(2 * CHUNK_POINTS, (i) => i)).map((chunk, id) => ({ ...chunk, id }));
    const merged = mergeChunks([...stored, ...chunksOf([point(1e6)]), ...chunksOf([point(2e6)])]);
    expect(merged).toMatchObject([{ id: 0 }, { id: 1 }, { points: 2 }]);
  });

  test('never parts the points of one time', () => {
    const crowd = Array.from({ length: CHUNK_POINTS + 10 }, (_, steps) => point(5, { steps }));
    expect(chunksOf([...crowd, ...crowd, point(6)]).map((chunk) => chunk.points)).toEqual([crowd.length, 1]);
  });
});

describe('repeats', () => {
  test('give the earlier point the values that it lacked', () => {
    const merged = mergeChunks([...chunksOf([point(1, { steps: 4 })]), ...chunksOf([point(1, { label: 'bus' })])]);
    expect(pointsOf(merged)).toEqual([point(1, { steps: 4, label: 'bus' })]);
  });

  test('are not points that differ in any value, or in having a position', () => {
    const points = [
      { steps: 2, label: 'bus' },
      { steps: 1 },
      { steps: 2, label: 'car' },
      { lat: null },
      { lat: 2 },
    ].map((rest) => point(1, rest));
    expect(pointsOf(chunksOf([...points, ...points]))).toEqual(points);
  });
});
