export const METHOD_TASKS = {};
