export const MOTION_VIEW_TASKS = {};
