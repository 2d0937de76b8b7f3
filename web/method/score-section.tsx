import type { VNode } from 'preact';
import type { Evaluation, Model } from '../../server/http/schemas/models.ts';
import type { PageProps } from '../state/page-props.ts';
import type { Run } from '../state/use-run.ts';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Section } from '../ui/sheet.tsx';

interface Props extends Pick<PageProps, 'dataset' | 'address' | 'navigate'> {
  readonly models: readonly Model[];
  readonly scoring: Run<Evaluation>;
}

/** `key` is the value of `score` in the address. */
interface Way {
  readonly key: string;
  readonly label: string;
  readonly body: object;
}

export function ScoreSection({ dataset, address, navigate, models, scoring }: Props): VNode {
  const byParticipant = {
    key: 'participant',
    label: 'Training here, on unseen participants',
    body: { split: 'participant' },
  };
  const ways: Way[] = [
    ...(dataset.participants > 1 ? [byParticipant] : []),
    { key: 'day', label: 'Training here, on unseen days', body: { split: 'day' } },
    ...models
      .filter(({ modes }) => modes !== null)
      .map(({ name }) => ({ key: `model:${name}`, label: `The model “${name}” as it is`, body: { model: name } })),
  ];
  const way = ways.find(({ key }) => key === address.score) ?? ways[0];

  function submit(event: Event): void {
    event.preventDefault();
    if (!scoring.isRunning) scoring.apply(way.body);
  }
  return (
    <Section
      title="Score against your labels"
      lead="The fair test trains models on some participants and scores them on the others. Nothing is stored."
    >
      <form class="inline-form" onSubmit={submit}>
        <label class="field">
          <span>What to score</span>
          <select value={way.key} onChange={(event): void => navigate({ score: event.currentTarget.value }, 'replace')}>
            {ways.map(({ key, label }) => (
              <option key={key} value={key}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <button type="submit" class="button primary" aria-disabled={scoring.isRunning}>
          Score
        </button>
      </form>
      <OperationStatus of={scoring} />
    </Section>
  );
}
