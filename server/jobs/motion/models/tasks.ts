export const MOTION_MODEL_TASKS = {};
