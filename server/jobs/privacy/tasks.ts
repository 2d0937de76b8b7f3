export const PRIVACY_TASKS = {};
