import type { VNode } from 'preact';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import { countOf, formatBytes } from '../format.ts';
import { ChoiceField } from '../ui/choice-field.tsx';
import { Section } from '../ui/sheet.tsx';
import { abandon, type Staged, startImport } from './flow.ts';

type Target = NonNullable<Staged['target']>;

/** Points cannot be taken out of a dataset again, so an import goes into an existing one only if that is chosen. */
function firstTarget(datasets: readonly Dataset[]): Target {
  return { name: datasets.some(({ name }) => name === 'default') ? '' : 'default', isNew: true };
}

function obstacleOf(target: Target, datasets: readonly Dataset[]): string | undefined {
  const name = target.name.trim();
  if (name === '') return 'Name the new dataset.';
  if (/[/\\]|^\.\.?$/.test(name)) return 'A name needs more than dots, and can have no slash.';
  return target.isNew && datasets.some((other) => other.name === name)
    ? 'That name is taken. To add to that dataset, choose it.'
    : undefined;
}

interface Props {
  readonly staged: Staged;
  readonly datasets: readonly Dataset[];
  /** What keeps the files from being imported, wherever to. */
  readonly fileObstacle: string | undefined;
  readonly change: (changes: Partial<Staged>) => void;
}

export function TargetSection({ staged, datasets, fileObstacle, change }: Props): VNode {
  const { target = firstTarget(datasets) } = staged;
  const obstacle = fileObstacle ?? obstacleOf(target, datasets);
  const canStart = obstacle === undefined;

  function submit(event: Event): void {
    event.preventDefault();
    if (canStart) void startImport(target.name.trim(), staged);
  }

  return (
    <Section
      title="Where to store them"
      lead={`${countOf(staged.files, 'file')}, ${formatBytes(staged.bytes)}. Nothing is stored yet. Either all of them go in, or none.`}
    >
      <form class="import-form" onSubmit={submit}>
        <div class="fields">
          {datasets.length > 0 && (
            <ChoiceField
              label="Import into"
              unset="A new dataset"
              choices={datasets.map(({ name }) => [name, name])}
              value={target.isNew ? undefined : target.name}
              onChoose={(name): void =>
                change({ target: name === undefined ? firstTarget(datasets) : { name, isNew: false } })
              }
            />
          )}
          {target.isNew && (
            <label class="field">
              <span>Name of the new dataset</span>
              <input
                type="text"
                maxLength={100}
                value={target.name}
                onInput={({ currentTarget }): void => change({ target: { name: currentTarget.value, isNew: true } })}
              />
            </label>
          )}
        </div>
        <div class="row">
          <button type="submit" class="button primary" aria-disabled={!canStart}>
            Import and analyse
          </button>
          <button type="button" class="button" onClick={(): void => abandon()}>
            Cancel
          </button>
          <span class="muted" role="status">
            {obstacle}
          </span>
        </div>
      </form>
    </Section>
  );
}
