// Apart from roles.ts, since the page's types may not depend on Node.

/** What a column can mean. `date` goes with a `time` of day; `position` has both coordinates in one cell. */
export const ROLES = ['participant', 'time', 'date', 'lat', 'lon', 'position', 'steps', 'accuracy', 'label'] as const;
export type Role = (typeof ROLES)[number];
