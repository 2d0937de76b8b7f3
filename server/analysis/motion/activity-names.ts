/** Studies spell the same activities in many ways. */

const SYNONYMS = [
  ['walking', 'walk', 'wlk', 'onfoot'],
  ['jogging', 'jog', 'running', 'run'],
  ['sitting', 'sit', 'seated'],
  ['standing', 'stand', 'std'],
  ['upstairs', 'ups', 'stairsup', 'walkingupstairs', 'ascendingstairs', 'climbingup'],
  ['downstairs', 'dws', 'stairsdown', 'walkingdownstairs', 'descendingstairs', 'climbingdown'],
  ['cycling', 'cycle', 'biking', 'bike', 'bicycle'],
  ['lying', 'lie', 'laying', 'lyingdown'],
  ['jumping', 'jump'],
];

/** Names with the same key are one activity. */
export function activityKey(name: string): string {
  return name.trim().toLowerCase();
}

function meaningOf(name: string): string {
  const word = activityKey(name).replace(/[\s_-]/g, '');
  return SYNONYMS.find((words) => words.includes(word))?.[0] ?? word;
}

/** The index of the activity that a label names: in any case, or else by a synonym. -1 if there is none. */
export function findActivity(activities: readonly string[], label: string): number {
  const same = activities.findIndex((name) => activityKey(name) === activityKey(label));
  return same >= 0 ? same : activities.findIndex((name) => meaningOf(name) === meaningOf(label));
}
