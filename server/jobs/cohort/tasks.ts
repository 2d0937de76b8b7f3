export const COHORT_TASKS = {};
