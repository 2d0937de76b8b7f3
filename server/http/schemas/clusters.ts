import { z } from 'zod';
import { CLUSTER_LIMITS } from '../../jobs/clusters/limits.ts';
import { type Answer, count, intWithin, notices } from './common.ts';
import { trackChoice } from './track-choice.ts';

const { k, staticK, sample, seed } = CLUSTER_LIMITS;

const sampleRequest = trackChoice.extend({
  sample: intWithin(sample).default(sample.default).describe('The most points to draw by speed.'),
  seed: intWithin(seed).default(seed.default).describe('The same seed gives the same sample and clusters.'),
});

export const clusterRequest = sampleRequest.extend({
  k: intWithin(k).default(k.default).describe('Clusters of speeds.'),
  staticK: intWithin(staticK).optional().describe('Clusters of static points. Default: the best from 2 to 8.'),
  withTime: z.boolean().optional().describe('Cluster static points by time as well as position.'),
});

export const speedSampleRequest = sampleRequest.extend({
  maxK: z.int().min(2).max(12).optional().describe('Also cluster the sample, for every k from 2 to this.'),
  isStandardised: z.boolean().default(false).describe('First divide each speed by its standard deviation.'),
});

const feature = z.enum(['speed_step', 'speed_distance', 'acceleration']);
const silhouette = z.number().nullable().describe('From -1 to 1. Null if there is only one cluster.');
const walkingShare = z.number().describe('The share that the rules call walking.');
const group = z.object({ hasSteps: z.boolean(), points: count.describe('All that could have been drawn.') });

const speedClustering = z
  .object({
    features: z.array(feature),
    isStandardised: z.boolean(),
    silhouette,
    agreement: z.number().describe('The share of points whose mode by the rules is the commoner one in their cluster.'),
    clusters: z
      .array(z.object({ points: count, centroid: z.partialRecord(feature, z.number()), walkingShare }))
      .describe("The slowest first. Centroids are in the features' own units."),
  })
  .meta({ id: 'SpeedClustering' });

export const clusterSummary = z.object({
  dataset: z.string(),
  k: count,
  seed: count,
  speeds: z.array(group.extend({ sampled: count, walkingShare, clusterings: z.array(speedClustering) })),
  activityDistanceM: z.number().describe('What counts as near, below.'),
  staticPoints: z
    .array(
      z.object({
        participant: z.string(),
        staticPoints: count,
        sampled: count,
        silhouette,
        clusters: z.array(
          z.object({
            lat: z.number(),
            lon: z.number(),
            points: count,
            radiusM: z.number(),
            nearestActivityPointM: z.number().nullable(),
          }),
        ),
        activityPoints: count,
        activityPointsNearCentroid: count,
        centroidsNearActivityPoint: count,
      }),
    )
    .describe('For the chosen participants, or else the first ten.'),
  notices,
});

export const speedSample = z.object({
  groups: z
    .array(
      group.extend({
        speedStep: z.array(z.number()).nullable().describe('In steps/s.'),
        speedDistance: z.array(z.number()).describe('In m/s.'),
        isWalking: z.array(z.boolean()).describe('By the last run of the rules, after smoothing.'),
        clusterings: z.array(speedClustering.extend({ k: count, clusterOfPoint: z.array(count) })),
      }),
    )
    .describe('Points with steps, and points without. An empty group is left out.'),
});
export type SpeedSample = Answer<typeof speedSample>;
export type SpeedGroup = SpeedSample['groups'][number];
export type SpeedClustering = SpeedGroup['clusterings'][number];
