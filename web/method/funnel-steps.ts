import type { Funnel } from '../../server/http/schemas/runs.ts';
import type { LatestRules } from './tab-props.ts';

export interface Stage {
  readonly name: string;
  readonly explanation: string;
  readonly kept: number;
  /** Only causes that cost some points. */
  readonly losses: readonly { readonly cause: string; readonly points: number }[];
}

/** The funnel as the steps of the method, each with what it leaves of the one before. */
export function stagesOf({ funnel, losses, parameters: limits }: LatestRules): Stage[] {
  const lostTo = (...filters: (keyof Funnel)[]): Stage['losses'] =>
    losses.filter(({ filter }) => filters.includes(filter));
  const steps: Omit<Stage, 'kept'>[] = [
    { name: 'Recorded', explanation: 'Every imported point, in each participant’s time order.', losses: [] },
    {
      name: 'Thinned',
      explanation: 'Dense tracks are thinned to the pace of sampling that the method was made for.',
      losses: lostTo('thinned'),
    },
    {
      name: 'Evenly spaced',
      explanation: `Speeds are measured from the point before, which must lie ${limits.minInterval} to ${limits.maxInterval} s earlier.`,
      losses: lostTo('firstPoint', 'tooSoon', 'tooLate'),
    },
    {
      name: 'Classified',
      explanation:
        'Points with plausible speeds are called walking or transit. Brief changes of mode are then smoothed away.',
      losses: lostTo('noPosition', 'noSteps', 'badStepSpeed', 'tooFast'),
    },
    {
      name: 'Cleaned',
      explanation: `Transit is kept, and so is each activity point: a static point at least ${limits.activityDistance} m from the next static one. Real walks go too.`,
      losses: [{ cause: 'walking or still, and no activity point', points: funnel.classified - funnel.cleaned }],
    },
  ];
  let kept = funnel.points;
  return steps
    .filter(({ name }) => name !== 'Thinned' || funnel.thinned > 0)
    .map((step) => {
      for (const { points } of step.losses) kept -= points;
      return { ...step, kept, losses: step.losses.filter(({ points }) => points > 0) };
    });
}
