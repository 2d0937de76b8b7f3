import type { CohortSources } from '../../store/cohorts.ts';

/** What aggregates that were made from `built` lack. Corrections alone need no build from all tracks. */
export function changesSince(
  built: CohortSources | undefined,
  present: CohortSources,
): Record<'diary' | 'rules' | 'corrections', boolean> {
  return {
    diary: built?.diary !== present.diary || built.timeZone !== present.timeZone,
    rules: built?.rules !== present.rules,
    corrections: built?.corrections !== present.corrections,
  };
}
