export const MOTION_IMPORT_TASKS = {};
