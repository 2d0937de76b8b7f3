/** An activity's code is its index here, and its name is the label of its samples. */
export const ACTIVITIES = [
  'Walking',
  'Jogging',
  'Sitting',
  'Standing',
  'Upstairs',
  'Downstairs',
  'Cycling',
  'Riding',
] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** How a thigh moves. A stride is two steps, from one footfall of that leg to its next. */
export interface Gait {
  /** 0 for a body at rest. */
  readonly stridesPerS: number;
  /** The thigh's mean angle from hanging straight down, and how far it swings either way. */
  readonly flexRad: number;
  readonly swingRad: number;
  /** The hip's acceleration: up and down and to and fro with each step, sideways with each stride. */
  readonly bounceMps2: number;
  readonly surgeMps2: number;
  readonly swayMps2: number;
  /** The jolt of a footfall. */
  readonly impactMps2: number;
  /** Standard deviations of what no stride explains: quick shaking, and slow pushes such as a vehicle's braking. */
  readonly shakeMps2: number;
  readonly driftMps2: number;
}

const AT_REST = { stridesPerS: 0, swingRad: 0, bounceMps2: 0, surgeMps2: 0, swayMps2: 0, impactMps2: 0 };

export const GAITS: Record<Activity, Gait> = {
  Walking: {
    stridesPerS: 0.93,
    flexRad: 0.08,
    swingRad: 0.38,
    bounceMps2: 4.6,
    surgeMps2: 2.6,
    swayMps2: 1.6,
    impactMps2: 12,
    shakeMps2: 0.9,
    driftMps2: 0.25,
  },
  Jogging: {
    stridesPerS: 1.35,
    flexRad: 0.2,
    swingRad: 0.48,
    bounceMps2: 13,
    surgeMps2: 4,
    swayMps2: 2.6,
    impactMps2: 20,
    shakeMps2: 1.8,
    driftMps2: 0.4,
  },
  Sitting: { ...AT_REST, flexRad: 1.28, shakeMps2: 0.025, driftMps2: 0.03 },
  Standing: { ...AT_REST, flexRad: 0.03, shakeMps2: 0.06, driftMps2: 0.12 },
  Upstairs: {
    stridesPerS: 0.74,
    flexRad: 0.5,
    swingRad: 0.45,
    bounceMps2: 4,
    surgeMps2: 1.2,
    swayMps2: 1.1,
    impactMps2: 3.5,
    shakeMps2: 0.5,
    driftMps2: 0.3,
  },
  Downstairs: {
    stridesPerS: 0.86,
    flexRad: 0.33,
    swingRad: 0.2,
    bounceMps2: 3.8,
    surgeMps2: 1.2,
    swayMps2: 1.2,
    impactMps2: 17,
    shakeMps2: 0.8,
    driftMps2: 0.3,
  },
  Cycling: {
    stridesPerS: 1.1,
    flexRad: 0.9,
    swingRad: 0.35,
    bounceMps2: 0.5,
    surgeMps2: 0.3,
    swayMps2: 0.5,
    impactMps2: 0,
    shakeMps2: 0.7,
    driftMps2: 0.3,
  },
  Riding: { ...AT_REST, flexRad: 1.28, shakeMps2: 0.22, driftMps2: 0.4 },
};
