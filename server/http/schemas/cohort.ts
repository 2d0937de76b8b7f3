import { z } from 'zod';
import { LEG_MODES } from '../../analysis/diary/diary.ts';
import { FLOW_CELLS_M } from '../../analysis/study/flows.ts';
import { FINEST_ZOOM } from '../../analysis/study/tile-grid.ts';
import { type Answer, count, datasetPath, day, notices, numeral, paging, repeatable, search, total } from './common.ts';
import { operation } from './operations.ts';
import { legMode } from './tracks.ts';

const byMode = z.record(legMode, count);
const coverage = z
  .number()
  .describe('The share of the time from the first day to the last that lies in stays and legs.');

const density = z
  .object({
    bounds: z
      .tuple([z.number(), z.number(), z.number(), z.number()])
      .describe('West, south, east, north. East may exceed 180.'),
    peakPasses: z
      .array(z.number())
      .describe('By zoom, up to the finest that has tiles: the most of one mode in a cell.'),
  })
  .nullable()
  .describe('Null if the method has found no travel.');

export const cohort = z.object({
  isCurrent: z.boolean().describe('Whether the aggregates count the latest runs and corrections.'),
  isDue: z
    .boolean()
    .describe('Whether to build unasked. False for a while after a build, if only small runs followed.'),
  build: operation.optional().describe('The build under way, if it was started as an operation.'),
  notices,
  aggregates: z
    .object({
      builtAtMs: z.number(),
      participants: count,
      points: count,
      days: count.describe('The days with data, added up over participants.'),
      coverage,
      modes: z.array(
        z.object({
          mode: legMode,
          trips: count.describe('Those whose main mode this is.'),
          legs: count,
          distanceM: count,
          durationMs: count,
          tripsByHour: z.array(count).describe("By the hour of their start in the dataset's zone, from 0 to 23."),
        }),
      ),
      density: z.object({ diary: density, rules: density }),
    })
    .nullable()
    .describe('Null before the first build.'),
});
export type Cohort = Answer<typeof cohort>;
export type Aggregates = NonNullable<Cohort['aggregates']>;

const tileIndex = numeral(
  z
    .int()
    .min(0)
    .max(2 ** FINEST_ZOOM - 1),
);
export const tilePath = datasetPath.extend({
  z: numeral(z.int().min(0).max(FINEST_ZOOM)),
  x: tileIndex,
  y: tileIndex,
});
export const tileQuery = z.object({ method: z.enum(['diary', 'rules']).default('diary') });

const degrees = (limit: number): z.ZodType<number> => numeral(z.number().min(-limit).max(limit));
export const flowQuery = z.object({
  cellM: numeral(z.literal(FLOW_CELLS_M)).default(1000).describe('The width of a cell in metres.'),
  mode: repeatable(legMode, LEG_MODES.length)
    .default([...LEG_MODES])
    .describe('The main modes to count. May be given several times.'),
  west: degrees(180).default(-180).describe('With the other three: an area that holds an end of each flow.'),
  south: degrees(90).default(-90),
  east: degrees(180).default(180).describe('Below `west` for an area across the antimeridian.'),
  north: degrees(90).default(90),
  limit: paging.shape.limit,
});

const cell = z.object({ name: z.string(), lat: z.number(), lon: z.number() }).describe('A cell, with its centre.');
export const flowList = z.object({
  flows: z.array(
    z.object({
      origin: cell,
      destination: cell,
      trips: count.describe('In the chosen modes.'),
      participants: count.describe('In any mode.'),
      tripsByMode: byMode,
    }),
  ),
  total: count.describe('How many flows match, beyond the limit too.'),
});
export type FlowList = Answer<typeof flowList>;
export type Flow = FlowList['flows'][number];

export const coverageQuery = paging.extend({
  search,
  sort: z.enum(['id', 'points', 'firstDay', 'lastDay', 'days', 'coverage', 'trips', 'distanceM']).default('id'),
  order: z.enum(['asc', 'desc']).default('asc'),
});
export type CoverageQuery = Answer<typeof coverageQuery>;

export const coverageList = z.object({
  participants: z.array(
    z.object({
      id: z.string(),
      points: count,
      firstDay: day.nullable(),
      lastDay: day.nullable(),
      days: count.describe('Those with a stay or a leg.'),
      coverage,
      trips: count,
      distanceM: count,
      metresByMode: byMode,
    }),
  ),
  total,
});
export type CoverageList = Answer<typeof coverageList>;
export type Coverage = CoverageList['participants'][number];
