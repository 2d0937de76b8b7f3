import type { Migration } from 'kysely';
import * as tracks from './0001-tracks.ts';
import * as sqlViews from './0002-sql-views.ts';
import * as diaries from './0003-diaries.ts';
import * as cohort from './0004-cohort.ts';
import * as motion from './0005-motion.ts';
import * as motionViews from './0006-motion-views.ts';
import * as tokens from './0007-tokens.ts';
import * as live from './0008-live.ts';

/** Every migration, by the name under which databases record it. A released one is never edited. */
export const MIGRATIONS: Readonly<Record<string, Migration>> = {
  '0001-tracks': tracks,
  '0002-sql-views': sqlViews,
  '0003-diaries': diaries,
  '0004-cohort': cohort,
  '0005-motion': motion,
  '0006-motion-views': motionViews,
  '0007-tokens': tokens,
  '0008-live': live,
};
