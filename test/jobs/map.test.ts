import { expect, test } from 'vitest';
import { viewTrack } from '../../server/jobs/map/track-view.ts';
import { commute, commuteCsv, SENSOR_HEADER, START_S, toCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';

const REQUEST = { dataset: 'default', participant: 'a', table: 'classified' } as const;

test('the map has the rows of the exports, with local days and gaps', async () => {
  const study = await newStudy();
  // The second stretch is on the next day in Singapore, and on the same day in UTC.
  await study.import(toCsv(SENSOR_HEADER, [...commute('a', 60), ...commute('a', 60, START_S + 17 * 3600)]));
  const { funnel } = await study.analyse();
  for (const table of ['classified', 'cleaned'] as const) {
    const { points, days, counts } = await viewTrack(study.context, { ...REQUEST, table });
    const rows = await study.rows(table);
    expect(points.timeMs).toEqual(rows.map((row) => 1000 * Number(row.timestamp)));
    expect(points.speedDistance).toEqual(rows.map((row) => Number(row.speed_distance)));
    expect(points.mode).toEqual(rows.map((row) => Number(row.mode)));
    // The points are 30 s apart, so the line breaks wherever the table has a longer step.
    expect(points.afterGap.slice(1)).toEqual(points.timeMs.slice(1).map((ms, row) => ms - points.timeMs[row] > 30_000));
    expect(days).toEqual(['2016-07-11', '2016-07-12']);
    expect(funnel).toMatchObject(counts);
  }
  expect(await viewTrack(study.context, { ...REQUEST, day: '2016-07-12' })).toMatchObject({ rows: 59 });
});

test('a long track is thinned, and keeps its activity points', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a'], 70_000));
  const { funnel } = await study.analyse();
  const { rows, points } = await viewTrack(study.context, REQUEST);
  expect(rows).toBe(funnel.classified);
  expect(points.timeMs.length).toBeLessThan(30_000);
  expect(points.activityPoint.filter(Boolean)).toHaveLength(funnel.activityPoints);
});
