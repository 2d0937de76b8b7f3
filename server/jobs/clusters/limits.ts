/** What a request for clusters may ask for, and gets if it does not. */
export const CLUSTER_LIMITS = {
  k: { min: 2, max: 50, default: 2 },
  staticK: { min: 1, max: 50 },
  /** The silhouette compares every point with every other. */
  sample: { min: 10, max: 20_000, default: 5000 },
  seed: { min: 0, max: 2 ** 32 - 1, default: 1 },
} as const;
