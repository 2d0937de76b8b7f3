import { aggregateDiaries, aggregateRules } from './aggregate-tracks.ts';
import { mergeTiles } from './merge-tiles.ts';

export const COHORT_TASKS = { aggregateDiaries, aggregateRules, mergeTiles };
