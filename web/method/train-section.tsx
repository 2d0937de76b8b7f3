import type { VNode } from 'preact';
import type { Model, TrainingSummary } from '../../server/http/schemas/models.ts';
import { countOf } from '../format.ts';
import type { Run } from '../state/use-run.ts';
import { Notices } from '../ui/message.tsx';
import { useModelName } from '../ui/model-name.tsx';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Section } from '../ui/sheet.tsx';

interface Props {
  readonly suggestedName: string;
  readonly models: readonly Model[];
  readonly training: Run<TrainingSummary>;
}

export function TrainSection({ suggestedName, models, training }: Props): VNode {
  const { name, field, action } = useModelName(suggestedName, models);
  const { result } = training;

  function submit(event: Event): void {
    event.preventDefault();
    if (!training.isRunning) training.apply({ model: name });
  }
  return (
    <Section
      title="Train a model"
      lead="It learns from every label and corrected leg of this dataset. No diary changes until you apply it."
    >
      <form class="inline-form" onSubmit={submit}>
        {field}
        <button type="submit" class="button" aria-disabled={training.isRunning}>
          {action}
        </button>
      </form>
      <OperationStatus of={training} />
      {result && (
        <p role="status">
          Trained “{result.model}” on {countOf(result.points, 'labelled point')} of{' '}
          {countOf(result.participants, 'participant')}.
        </p>
      )}
      {result && <Notices notices={result.notices} />}
    </Section>
  );
}
