import { expect, test } from 'vitest';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { correctLeg } from '../../server/jobs/diary/correct.ts';
import { explainPoint } from '../../server/jobs/map/point-view.ts';
import { listTrackDays } from '../../server/jobs/map/track-days.ts';
import { type TrackView, viewTrack } from '../../server/jobs/map/track-view.ts';
import { journey, MONDAY_S } from '../browser/synthetic-cohort.ts';
import { commute, commuteCsv, SENSOR_HEADER, START_S, toCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';

const REQUEST = { dataset: 'default', participant: 'a' };
const DAY_S = 86_400;

function classified({ points }: TrackView) {
  return points.smoothed.flatMap((mode, index) =>
    mode === 'walking' || mode === 'transit'
      ? {
          timeMs: points.timeMs[index],
          speed: points.groundSpeed[index],
          mode,
          isActivity: points.isActivityPoint[index],
        }
      : [],
  );
}

test('the map has the rows of the exports, with local days and gaps', async () => {
  const study = await newStudy();
  // The second stretch is on the next day in Singapore, and on the same day in UTC. All three share a chunk.
  const starts = [START_S, START_S + 17 * 3600, START_S + 4 * DAY_S];
  await study.import(
    toCsv(
      SENSOR_HEADER,
      starts.flatMap((startS) => commute('a', 60, startS)),
    ),
  );
  const unanalysed = await viewTrack(study.context, REQUEST);
  expect(unanalysed).toMatchObject({ diary: null, isStale: false, counts: { points: 180 } });
  expect([classified(unanalysed), unanalysed.points.groundSpeed[10]]).toEqual([[], 1.11]);

  const { funnel } = await study.analyse();
  const view = await viewTrack(study.context, REQUEST);
  expect(classified(view)).toEqual(
    (await study.rows('classified')).map((row) => ({
      timeMs: 1000 * Number(row.timestamp),
      speed: Number(row.speed_distance),
      mode: row.mode === '1' ? 'walking' : 'transit',
      isActivity: row.activityPoint === '1',
    })),
  );
  expect(view.counts.smoothed).toEqual({ walking: funnel.walking, transit: funnel.transit, dropped: 3 });
  expect(view.points.isAfterGap.flatMap((isGap, index) => (isGap ? index : []))).toEqual([60, 120]);
  expect(await listTrackDays(study.context, REQUEST)).toEqual(
    ['2016-07-11', '2016-07-12', '2016-07-15'].map((day) => ({ day, trips: null })),
  );
  const timesOn = async (day: string) => (await viewTrack(study.context, { ...REQUEST, day })).points.timeMs;
  expect(await timesOn('2016-07-12')).toEqual(view.points.timeMs.slice(60, 120));
  expect([await timesOn('2016-07-13'), await timesOn('1969-01-01')]).toEqual([[], []]);

  await study.import(commuteCsv(['a'], 10, START_S + 2 * DAY_S));
  expect(await viewTrack(study.context, REQUEST)).toMatchObject({ isStale: true, counts: { points: 190 } });
});

test('a long track is thinned, and keeps its changes of mode and its activity points', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a'], 70_000));
  const { funnel } = await study.analyse();
  const view = await viewTrack(study.context, REQUEST);
  expect(view.counts).toMatchObject({ positions: 70_000, smoothed: { transit: funnel.transit } });
  expect(view.points.timeMs.length).toBeLessThan(30_000);
  expect(view.points.isActivityPoint.filter(Boolean)).toHaveLength(funnel.activityPoints);
  const changes = (rows: { mode: string; timeMs: number }[]) =>
    rows.filter(({ mode }, row) => mode !== rows[row - 1]?.mode).map(({ timeMs }) => timeMs);
  const exported = (await study.rows('classified')).map(({ mode, timestamp }) => ({
    mode,
    timeMs: 1000 * Number(timestamp),
  }));
  expect(changes(classified(view))).toEqual(changes(exported));
});

test('a point is explained by its own numbers and the thresholds of the run', async () => {
  const study = await newStudy();
  const rows = journey('a', MONDAY_S, 12);
  const twin = `a,${MONDAY_S + 30},1.35001,103.8,0`;
  await study.import(toCsv(SENSOR_HEADER, [...rows, twin]));
  await study.analyse({ transitSpeed: 6, keepLastActivity: true });
  await analyseDiary(study.context, 'default');
  const why = (row: number, nth = 0) =>
    explainPoint(study.context, { ...REQUEST, timeMs: 1000 * (MONDAY_S + 30 * row), nth });

  expect((await why(0)).rules).toEqual([expect.stringContaining('first point')]);
  expect((await why(1, 1)).rules).toEqual(['Dropped: it comes 0 s after the point before, sooner than 20 s.']);
  await expect(why(1, 2)).rejects.toThrow(/no point at that time/);
  expect(await why(14)).toEqual({
    rules: [
      expect.stringContaining('standing still'),
      expect.stringMatching(/^Activity point.* 3\d{3} m away \(at least 300 m\)/),
    ],
    diary: [expect.stringMatching(/^Stay: .*within 100 m.*at least 5 min/)],
  });
  expect((await why(20)).rules).toEqual([
    'Walking: 1.33 m/s at 1.83 steps/s is 0.73 m a step, under the limit of 4 m.',
  ]);
  expect((await why(28)).rules[0]).toMatch(/^Transit: (9\.9|10\.0)\d m\/s is at least 6 m\/s/);
  expect((await why(30)).rules[1]).toMatch(/^Smoothing pass 1 changed it to transit: it was a single walking point/);

  const { diary, points } = await viewTrack(study.context, REQUEST);
  expect(points.nth.slice(0, 4)).toEqual([0, 0, 1, 0]);
  const ride = diary?.legs.at(-1);
  await correctLeg(study.context, 'default', String(ride?.id), 'air');
  expect((await why(33)).diary).toEqual([
    expect.stringContaining(`detected as ${ride?.mode}`),
    'A user corrected it to air.',
  ]);
  expect((await viewTrack(study.context, REQUEST)).diary?.legs.at(-1)).toEqual({
    ...ride,
    mode: 'air',
    isCorrected: true,
  });
  expect(await listTrackDays(study.context, REQUEST)).toEqual([{ day: '2016-07-11', trips: 1 }]);
});
