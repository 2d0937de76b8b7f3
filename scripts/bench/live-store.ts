/** What thousands of tiny folds leave in the database, beside one import of the same points. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCount } from '../../server/core/wording.ts';
import { refreshAnalyses } from '../../server/jobs/analyse/refresh.ts';
import { type Context, Services, SILENT } from '../../server/jobs/context.ts';
import { importFiles } from '../../server/jobs/import/import.ts';
import { foldInbox } from '../../server/jobs/live/fold.ts';
import { LiveAnalyses } from '../../server/jobs/live/keep-analysed.ts';
import { insertArrivals } from '../../server/store/live-inbox.ts';
import { maintainTables } from '../../server/store/maintenance.ts';
import { type Bench, emptyHome, homeOf } from './bench.ts';
import { type Fix, wander } from './live-phones.ts';

const PHONES = 20;
const FOLDS = 3000;
const POINTS_A_FOLD = 2;
/** A server's pace differs with its load: these are the proportions of a busy one. */
const FOLDS_A_MAINTENANCE = 4;
const FOLDS_AN_ANALYSIS = 30;

type StoreFigure =
  'points' | 'chunks' | 'chunkBytes' | 'runs' | 'lastRun' | 'revision' | 'chunkFileBytes' | 'fileBytes';
type StoreSize = Readonly<Record<StoreFigure, number>>;

const STORE_SIZE = `
  select sum(points)::float8 as points, count(*) as chunks, sum(octet_length(data))::float8 as "chunkBytes",
    (select count(*) from runs) as runs,
    (select max(id) from runs where status = 'done' and finished_at < $1) as "lastRun",
    (select max(revision) from datasets) as revision,
    pg_total_relation_size('chunks') as "chunkFileBytes",
    (select sum(pg_total_relation_size(relid))::float8 from pg_stat_user_tables) as "fileBytes"
  from chunks where retired_revision is null`;

async function withServices<Result>(bench: Bench, work: (context: Context) => Promise<Result>): Promise<Result> {
  const services = new Services({ home: homeOf(bench) });
  try {
    return await work({ services, signal: new AbortController().signal, progress: SILENT });
  } finally {
    await services.close();
  }
}

/** `lastRun` is the last that was complete at `runsUntil`. */
export function measureStore(bench: Bench, runsUntil: Date = new Date()): Promise<StoreSize> {
  return withServices(bench, async ({ services }) => {
    const { pool } = await services.database();
    return (await pool.query(STORE_SIZE, [runsUntil])).rows[0];
  });
}

async function foldAll(context: Context, tracks: readonly (readonly Fix[])[]): Promise<void> {
  const database = await context.services.database();
  const analyses = new LiveAnalyses(context.services, console.error);
  for (let fold = 1; fold <= FOLDS; fold++) {
    const arrivals = tracks.flatMap((track, phone) =>
      track.slice((fold - 1) * POINTS_A_FOLD, fold * POINTS_A_FOLD).map(({ timeMs, lat, lon, accuracy }) => ({
        dataset: 'default',
        participant: String(phone),
        protocol: 'osmand',
        data: JSON.stringify({ points: [[timeMs, lat, lon, accuracy]] }),
      })),
    );
    await database.session((session) => insertArrivals(session, arrivals, Date.now()));
    await foldInbox(context, database);
    if (fold % FOLDS_A_MAINTENANCE === 0) await maintainTables(database.db);
    if (fold % FOLDS_AN_ANALYSIS === 0) await analyses.refresh(context.signal);
  }
  await analyses.close();
}

async function importAll(context: Context, tracks: readonly (readonly Fix[])[]): Promise<void> {
  await context.services.database();
  const path = join(context.services.home, 'points.csv');
  const lines = tracks.flatMap((track, phone) =>
    track.map(({ timeMs, lat, lon, accuracy }) => [phone, timeMs, lat, lon, accuracy].join()),
  );
  await writeFile(path, ['participant,time,lat,lon,accuracy', ...lines].join('\n'));
  await importFiles(context, { dataset: 'default', inputs: [{ path }] });
  await refreshAnalyses(context, 'default');
}

export async function benchFolds(bench: Bench): Promise<void> {
  const tracks = Array.from({ length: PHONES }, (_, phone) => {
    const fixes = wander(phone, Date.UTC(2024, 0, 8));
    return Array.from({ length: FOLDS * POINTS_A_FOLD }, () => fixes.next().value);
  });
  console.log(`\n${formatCount(tracks.flat().length)} points of ${PHONES} phones, analysed\n`);
  console.log('| | chunks | bytes a point in chunks | their table on disk | all tables on disk | runs kept |');
  console.log('|---|--:|--:|--:|--:|--:|');
  for (const [name, store] of Object.entries({ 'one import': importAll, [`${formatCount(FOLDS)} folds`]: foldAll })) {
    await emptyHome(bench);
    await withServices(bench, (context) => store(context, tracks));
    const { chunks, chunkBytes, points, chunkFileBytes, fileBytes, runs } = await measureStore(bench);
    const files = [chunkFileBytes, fileBytes].map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`);
    console.log(`| ${[name, chunks, (chunkBytes / points).toFixed(2), ...files, runs].join(' | ')} |`);
  }
}
