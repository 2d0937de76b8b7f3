import type { VNode } from 'preact';
import type { MotionEvaluation, MotionModel } from '../../server/http/schemas/motion-models.ts';
import type { LatestRuns } from '../../server/http/schemas/runs.ts';
import { inPageWords } from '../api/remedies.ts';
import { countOf, formatCount, formatPercent } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import type { Run } from '../state/use-run.ts';
import { Notices } from '../ui/message.tsx';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Section } from '../ui/sheet.tsx';
import { ActivityName } from './activity-name.tsx';

interface Props extends PageProps {
  readonly models: readonly MotionModel[];
  readonly standing: LatestRuns['activities'];
  readonly run: Run;
  readonly scoring: Run<MotionEvaluation>;
}

function standingText(standing: Props['standing']): string {
  if (standing === null) return 'No activities have been predicted for this dataset yet.';
  const { parameters, counts, isStale } = standing;
  const made = `The model “${parameters.model}” gave an activity to ${formatCount(counts.labelled)} of ${countOf(counts.samples, 'sample')} in this dataset.`;
  return isStale ? `${made} Data has been imported since.` : made;
}

function ModelFacts({ model: { description, trainedOn } }: { readonly model: MotionModel }): VNode | null {
  if (description === null) return null;
  const { activities, scores } = description;
  return (
    <dl class="values">
      <dt>Knows</dt>
      <dd class="activity-names">
        {activities.map((activity) => (
          <ActivityName key={activity} activity={activity} />
        ))}
      </dd>
      {trainedOn && (
        <>
          <dt>Learned from</dt>
          <dd>
            {countOf(trainedOn.participants, 'participant')} of “{trainedOn.dataset}”
          </dd>
        </>
      )}
      {scores && (
        <>
          <dt>Accuracy</dt>
          <dd>
            {formatPercent(scores.accuracy)} on unseen participants of its own study. On other people and phones, expect
            less.
          </dd>
        </>
      )}
    </dl>
  );
}

export function PredictSection({ address, navigate, run, models, standing, scoring }: Props): VNode {
  const usable = models.filter(({ description }) => description !== null);
  const wanted = address.model ?? standing?.parameters.model;
  const model = usable.find(({ name }) => name === wanted) ?? usable.at(0);

  function predict(event: Event): void {
    event.preventDefault();
    if (!run.isRunning) run.apply({ model: model?.name });
  }
  return (
    <Section title="Predict activities" lead={standingText(standing)}>
      {standing && standing.notices.length > 0 && <Notices notices={standing.notices.map(inPageWords)} />}
      <form class="motion-form" onSubmit={predict}>
        <label class="field">
          <span>Model</span>
          <select
            value={model?.name}
            onChange={(event): void => navigate({ model: event.currentTarget.value }, 'replace')}
          >
            {usable.map(({ name, origin }) => (
              <option key={name} value={name}>
                {origin === 'shipped' ? `${name} (shipped)` : name}
              </option>
            ))}
          </select>
        </label>
        {model && <ModelFacts model={model} />}
        <div class="row">
          <button type="submit" class="button primary" aria-disabled={run.isRunning}>
            Predict
          </button>
          <button
            type="button"
            class="button"
            aria-disabled={scoring.isRunning}
            onClick={(): void => void (scoring.isRunning || scoring.apply({ model: model?.name }))}
          >
            Score against the labels
          </button>
        </div>
      </form>
      <OperationStatus of={run} />
    </Section>
  );
}
