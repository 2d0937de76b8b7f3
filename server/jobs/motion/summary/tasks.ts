export const MOTION_SUMMARY_TASKS = {};
