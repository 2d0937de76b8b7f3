import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Model, TrainingSummary } from '../../server/http/schemas/models.ts';
import { countOf } from '../format.ts';
import { Notices } from '../ui/message.tsx';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Section } from '../ui/sheet.tsx';
import type { Run } from './use-run.ts';

interface Props {
  readonly suggestedName: string;
  readonly models: readonly Model[];
  readonly training: Run<TrainingSummary>;
}

export function TrainSection({ suggestedName, models, training }: Props): VNode {
  const [typed, setTyped] = useState(suggestedName);
  const name = typed.trim();
  const isTaken = models.some((model) => model.name === name && model.origin !== 'shipped');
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
        <button type="submit" class="button" aria-disabled={training.isRunning}>
          {isTaken ? 'Train and replace' : 'Train'}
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
