/** How labels may be split for an evaluation. */

export const SPLITS = ['participant', 'day'] as const;
export type Split = (typeof SPLITS)[number];
export const ACTIVITY_SPLITS = ['participant', 'random'] as const;

export const FOLDS = { min: 2, max: 100, default: 5 } as const;
