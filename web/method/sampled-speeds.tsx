import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { SpeedGroup, SpeedSample } from '../../server/http/schemas/clusters.ts';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import { countOf, formatCount } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { useOperation } from '../state/use-operation.ts';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Segments } from '../ui/segments.tsx';

/** Sampling reads every point. Beyond this many, the user is asked first. */
const MAX_UNASKED_POINTS = 2_000_000;

/** By request. A dataset is a new object after each run, which ends the life of its samples. */
const samples = new WeakMap<Dataset, Map<string, SpeedSample>>();

const GROUPS = [
  { value: 'with', label: 'With steps' },
  { value: 'without', label: 'Without steps' },
];

interface Props extends Pick<PageProps, 'dataset' | 'address' | 'navigate'> {
  readonly request: { readonly maxK?: number; readonly isStandardised?: boolean };
  readonly children: (group: SpeedGroup) => ComponentChildren;
}

function countAtOrigin({ speedDistance, speedStep }: SpeedGroup): number {
  return speedDistance.filter((ground, point) => ground === 0 && speedStep?.[point] === 0).length;
}

/** Draws a sample of the last run's speeds, and shows the points with steps or those without. */
export function SampledSpeeds({ dataset, address, navigate, request, children }: Props): VNode {
  const sampling = useOperation<SpeedSample>(dataset.name);
  const key = JSON.stringify(request);
  const known = samples.get(dataset) ?? new Map<string, SpeedSample>();
  samples.set(dataset, known);
  const sample = known.get(key);

  async function draw(): Promise<void> {
    const drawn = await sampling.start('speed-samples', request);
    if (drawn === null) return;
    known.set(key, drawn);
    sampling.forget();
  }
  useEffect(() => {
    if (sample === undefined && dataset.points <= MAX_UNASKED_POINTS) void draw();
    else sampling.forget();
  }, [dataset, key]);

  if (sample === undefined) {
    return (
      <div class="placeholder plot-placeholder">
        <OperationStatus of={sampling} />
        {!sampling.isRunning && (
          <>
            <p>Drawing a sample reads all {countOf(dataset.points, 'point')}.</p>
            <button type="button" class="button primary" onClick={draw}>
              Draw a sample
            </button>
          </>
        )}
      </div>
    );
  }
  const { groups } = sample;
  const group = groups.at(address.steps === 'without' ? -1 : 0);
  if (group === undefined) return <p class="placeholder">The rules classified no points. The funnel shows why.</p>;
  return (
    <>
      {groups.length > 1 && (
        <div class="row">
          <Segments
            label="Participants"
            segments={GROUPS}
            chosen={group.hasSteps ? 'with' : 'without'}
            onChoose={(steps): void => navigate({ steps })}
          />
        </div>
      )}
      {children(group)}
      <small class="muted">
        A seeded sample: {formatCount(group.speedDistance.length)} of {countOf(group.points, 'classified point')}{' '}
        {group.hasSteps
          ? `with step counts. Of these, ${formatCount(countAtOrigin(group))} have neither speed, and lie on one another at 0.`
          : 'with no step counts, which are judged by ground speed alone.'}
      </small>
    </>
  );
}
