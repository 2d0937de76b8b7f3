export const MOTION_STEP_TASKS = {};
