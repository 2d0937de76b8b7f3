/** What `import 'modetrail'` gives. It is kept for ever, so it is small, and shares no result type with the rest. */
export { analyseDiary } from './diary.ts';
export { analyseRules } from './rules.ts';
export type {
  ClassifiedPoint,
  Diary,
  DiaryOptions,
  Leg,
  Place,
  Point,
  RuleOptions,
  RuleResult,
  Stay,
  Trip,
} from './types.ts';
