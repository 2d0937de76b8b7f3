import { counted, formatPercent } from '../../core/wording.ts';
import type { RuleParameters } from './parameters.ts';
import { isActivityPoint, isClassified, isCleaned, modeOf, reasonOf, WALKING } from './verdict.ts';

/** The filters, in the order of their verdicts. */
const FILTERS = [
  'thinned',
  'firstPoint',
  'tooSoon',
  'tooLate',
  'noPosition',
  'noSteps',
  'badStepSpeed',
  'tooFast',
] as const;
type Filter = (typeof FILTERS)[number];

const TOTALS = [
  'participants',
  'participantsWithoutSteps',
  'participantsWithMotionSteps',
  'points',
  'classified',
  'classifiedWithMotionSteps',
  'walking',
  'transit',
  'activityPoints',
  'cleaned',
] as const;

export const FUNNEL_COUNTS: readonly string[] = [...TOTALS, ...FILTERS];

/** Points in, points lost to each filter, and what the rest became; for one participant or added up over many. */
export type Funnel = Record<Filter | (typeof TOTALS)[number], number>;

const NO_POINTS = Object.fromEntries(FUNNEL_COUNTS.map((name) => [name, 0])) as Funnel;
const histogram = new Uint32Array(256);

function countVerdicts(verdicts: Uint8Array): void {
  histogram.fill(0);
  for (let point = 0; point < verdicts.length; point++) histogram[verdicts[point]]++;
}

export function funnelOf(verdicts: Uint8Array, usesSteps: boolean, pointsWithMotionSteps: number = 0): Funnel {
  const funnel = { ...NO_POINTS };
  funnel.participants = 1;
  funnel.participantsWithMotionSteps = pointsWithMotionSteps > 0 ? 1 : 0;
  funnel.participantsWithoutSteps = usesSteps || pointsWithMotionSteps > 0 ? 0 : 1;
  funnel.classifiedWithMotionSteps = pointsWithMotionSteps;
  funnel.points = verdicts.length;
  countVerdicts(verdicts);
  for (let verdict = 0; verdict < histogram.length; verdict++) {
    const points = histogram[verdict];
    if (points === 0) continue;
    if (!isClassified(verdict)) {
      funnel[FILTERS[reasonOf(verdict)]] += points;
      continue;
    }
    funnel.classified += points;
    if (modeOf(verdict) === WALKING) funnel.walking += points;
    else funnel.transit += points;
    if (isActivityPoint(verdict)) funnel.activityPoints += points;
    if (isCleaned(verdict)) funnel.cleaned += points;
  }
  return funnel;
}

export interface Loss {
  readonly filter: Filter;
  readonly points: number;
  readonly cause: string;
}

/** What each filter dropped, in words. */
export function lossesOf(funnel: Funnel, limits: RuleParameters): Loss[] {
  const causes: Record<Filter, string> = {
    thinned: 'thinned out',
    firstPoint: 'first of their track',
    tooSoon: `under ${limits.minInterval} s after the point before`,
    tooLate: `over ${limits.maxInterval} s after the point before`,
    noPosition: 'no position here or at the point before',
    noSteps: 'no step count here or at the point before',
    badStepSpeed: `step speed outside ${limits.minStepSpeed} to ${limits.maxStepSpeed} steps/s`,
    tooFast: `faster than ${limits.maxSpeed} m/s`,
  };
  return FILTERS.map((filter) => ({ filter, points: funnel[filter], cause: causes[filter] }));
}

function remedyFor(filter: Filter, funnel: Funnel, { minInterval, resample }: RuleParameters): string {
  const resampling = `--resample ${Math.ceil(minInterval)}`;
  if (filter === 'tooSoon') return `Use ${resampling} to thin the tracks first.`;
  if (filter === 'tooLate') return 'Raise --max-interval: the tracks are too sparse for --resample to help.';
  if (filter === 'noSteps' || filter === 'badStepSpeed') return 'Use --ignore-steps to decide by speed alone.';
  const wereAllThinned =
    resample > 0 || funnel.participantsWithoutSteps + funnel.participantsWithMotionSteps === funnel.participants;
  if (filter === 'noPosition' && wereAllThinned) return 'No option can make up for that.';
  if (filter === 'noPosition') return `Use ${resampling} to pass over the points with no position.`;
  return filter === 'tooFast' ? 'Check the times, or raise --max-speed.' : 'The tracks are too short.';
}

/** What the run adapted, and a warning if it kept under half of the points that it looked at. */
export function noticesOf(funnel: Funnel, parameters: RuleParameters): string[] {
  const notices: string[] = [];
  const { resample, minInterval, maxWalkSpeed, staticSpeed, ignoreSteps } = parameters;
  const thinning = `tracks were thinned to points at least ${resample || Math.ceil(minInterval)} s apart`;
  if (funnel.participantsWithoutSteps > 0) {
    notices.push(
      `${ignoreSteps ? 'Step counts were ignored' : 'There are no step counts'} for ` +
        `${counted(funnel.participantsWithoutSteps, 'participant')}, so the method was adapted: ${thinning}, ` +
        'and modes decided by speed alone ' +
        `(transit above ${maxWalkSpeed} m/s, static up to ${staticSpeed} m/s).`,
    );
  }
  if (funnel.participantsWithMotionSteps > 0) {
    notices.push(
      `Steps were counted from motion data for ${counted(funnel.participantsWithMotionSteps, 'participant')} with no ` +
        `step column, and gave ${counted(funnel.classifiedWithMotionSteps, 'classified point')} a step speed. Their ` +
        `${thinning}, and wherever motion was not recorded, modes were decided by speed alone.`,
    );
  }
  const examined = funnel.points - funnel.thinned;
  if (funnel.classified < examined / 2) {
    const [worst] = lossesOf(funnel, parameters)
      .filter((loss) => loss.filter !== 'thinned')
      .sort((a, b) => b.points - a.points);
    notices.push(
      `Warning: the rules kept only ${formatPercent(funnel.classified, examined)} of the points. The main cause, ` +
        `for ${counted(worst.points, 'point')}: ${worst.cause}. ${remedyFor(worst.filter, funnel, parameters)}`,
    );
  }
  return notices;
}
