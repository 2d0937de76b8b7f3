export type LiveTables = object;
