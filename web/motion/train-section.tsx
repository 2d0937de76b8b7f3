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
import { ChoiceField } from '../import/choice-field.tsx';
import { useOperation, type Watched } from '../state/use-operation.ts';
import { Notices } from '../ui/message.tsx';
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
  readonly scoring: Watched<MotionEvaluation>;
  readonly onTrained: (model: string) => void;
}

export function TrainSection({ dataset, models, scoring, onTrained }: Props): VNode {
  const training = useOperation<MotionTrainingSummary>(dataset.name);
  const [design, setDesign] = useState<Pick<MotionTrainRequest, 'preset' | 'learner'>>({});
  const [typed, setTyped] = useState(`${dataset.name} model`);
  const name = typed.trim();
  const isTaken = models.some((model) => model.name === name && model.origin !== 'shipped');
  const { result } = training;

  function train(event: Event): void {
    event.preventDefault();
    if (training.isRunning) return;
    void training
      .start('motion/trainings', { ...design, model: name })
      .then((trained) => trained && onTrained(trained.model));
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
        <label class="field">
          <span>Name of the model</span>
          <input
            type="text"
            required
            maxLength={100}
            value={typed}
            onInput={(event): void => setTyped(event.currentTarget.value)}
          />
        </label>
        <div class="row">
          <button type="submit" class="button" aria-disabled={training.isRunning}>
            {isTaken ? 'Train and replace' : 'Train'}
          </button>
          <button
            type="button"
            class="button"
            aria-disabled={scoring.isRunning}
            onClick={(): void => void (scoring.isRunning || scoring.start('motion/evaluations', design))}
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
