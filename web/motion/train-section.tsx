import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type {
  MotionEvaluation,
  MotionModel,
  MotionTrainingSummary,
  MotionTrainRequest,
} from '../../server/http/schemas/motion-models.ts';
import { countOf } from '../format.ts';
import type { Run } from '../state/use-run.ts';
import { ChoiceField } from '../ui/choice-field.tsx';
import { Notices } from '../ui/message.tsx';
import { useModelName } from '../ui/model-name.tsx';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Section } from '../ui/sheet.tsx';

const PRESETS = [
  ['window', 'Published: 5 s windows'],
  ['running', 'Published: running window'],
] as const;
const LEARNERS = [
  ['tree', 'Decision tree'],
  ['forest', 'Random forest'],
  ['logistic', 'Logistic regression'],
] as const;

interface Props {
  readonly dataset: Dataset;
  readonly models: readonly MotionModel[];
  readonly scoring: Run<MotionEvaluation>;
  readonly training: Run<MotionTrainingSummary>;
}

export function TrainSection({ dataset, models, scoring, training }: Props): VNode {
  const [design, setDesign] = useState<Pick<MotionTrainRequest, 'preset' | 'learner'>>({});
  const { name, field, action } = useModelName(`${dataset.name} model`, models);
  const { result } = training;

  function train(event: Event): void {
    event.preventDefault();
    if (!training.isRunning) training.apply({ ...design, model: name });
  }
  return (
    <Section
      title="Train on this dataset"
      lead="A model learns from the samples that have a true activity. Nothing changes until you predict with it."
    >
      <form class="motion-form" onSubmit={train}>
        <div class="fields">
          <ChoiceField
            label="Preset"
            unset="Default: rich features"
            choices={PRESETS}
            value={design.preset}
            onChoose={(preset): void => setDesign({ ...design, preset })}
          />
          <ChoiceField
            label="Learner"
            unset="The preset’s own"
            choices={LEARNERS}
            value={design.learner}
            onChoose={(learner): void => setDesign({ ...design, learner })}
          />
        </div>
        {field}
        <div class="row">
          <button type="submit" class="button" aria-disabled={training.isRunning}>
            {action}
          </button>
          <button
            type="button"
            class="button"
            aria-disabled={scoring.isRunning}
            onClick={(): void => void (scoring.isRunning || scoring.apply(design))}
          >
            Score on unseen participants
          </button>
        </div>
      </form>
      <OperationStatus of={training} />
      {result && (
        <p role="status">
          Trained “{result.model}” on {countOf(result.samples, 'labelled sample')} of{' '}
          {countOf(result.participants, 'participant')}.
        </p>
      )}
      {result && result.notices.length > 0 && <Notices notices={result.notices} />}
    </Section>
  );
}
