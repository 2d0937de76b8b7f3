import { UserError } from '../../core/errors.ts';
import { type ParameterSpecs, withDefaults } from '../parameters.ts';

/** `DIARY_PARAMETERS` gives the meanings, units and defaults. */
export interface DiaryParameters {
  readonly stayRadius: number;
  readonly minStay: number;
  readonly maxGap: number;
  readonly maxStayGap: number;
  readonly placeRadius: number;
  readonly keepOutliers: boolean;
  readonly untilDeparture: boolean;
}

export const DIARY_PARAMETERS: ParameterSpecs<DiaryParameters> = {
  stayRadius: { default: 100, unit: 'metres', meaning: 'a stay keeps within this distance' },
  minStay: { default: 300, unit: 'seconds', meaning: 'a stay lasts at least this long' },
  maxGap: { default: 900, unit: 'seconds', meaning: 'a longer time with no position is a gap, and ends a trip' },
  maxStayGap: {
    default: 43_200,
    unit: 'seconds',
    meaning: 'a stay goes on through a gap this long that ends at its spot',
  },
  placeRadius: { default: 150, unit: 'metres', meaning: "stays this near to a place's longest stay belong to it" },
  keepOutliers: { default: false, meaning: 'use every position, and flag none as an outlier' },
  untilDeparture: {
    default: false,
    meaning: 'as in trackintel, a stay lasts until the first fix outside it, and is dropped if a gap comes first',
  },
};

export function diaryParameters(given: Partial<DiaryParameters> = {}): DiaryParameters {
  const parameters = withDefaults(DIARY_PARAMETERS, given);
  const { stayRadius, minStay, maxGap, placeRadius } = parameters;
  if (Math.min(stayRadius, minStay, maxGap, placeRadius) >= 1) return parameters;
  throw new UserError('usage', '--stay-radius, --min-stay, --max-gap and --place-radius must be at least 1.');
}
