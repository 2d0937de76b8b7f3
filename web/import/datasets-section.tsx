import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import { datasetUrl, messageOf, sendJson } from '../api/client.ts';
import { countOf, formatCount } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { zoneChoices } from '../ui/choice-field.tsx';
import { ConfirmDialog } from '../ui/confirm-dialog.tsx';
import { IconButton } from '../ui/icon.tsx';
import { Link } from '../ui/link.tsx';
import { Alert } from '../ui/message.tsx';
import { Section } from '../ui/sheet.tsx';
import { ScrollingTable } from '../ui/table.tsx';
import { setFlow } from './flow.ts';

function analysesOf({ hasRules, hasDiaries }: Dataset): string {
  if (hasRules) return hasDiaries ? 'Rules, diaries' : 'Rules';
  return hasDiaries ? 'Diaries' : 'None';
}

function contentsOf({ points, samples }: Dataset): string {
  const parts = [countOf(points, 'point'), countOf(samples, 'motion sample')];
  return samples === 0 ? parts[0] : points === 0 ? parts[1] : parts.join(' and ');
}

interface ConfirmationProps {
  readonly dataset: Dataset;
  readonly onDelete: () => Promise<void>;
  readonly onClose: () => void;
}

function DeleteConfirmation({ dataset, onDelete, onClose }: ConfirmationProps): VNode {
  const [isDeleting, setIsDeleting] = useState(false);

  function confirm(close: () => void): void {
    setIsDeleting(true);
    void onDelete().finally(close);
  }

  return (
    <ConfirmDialog
      label="Delete a dataset"
      title={`Delete “${dataset.name}”?`}
      closeLabel="Keep it"
      confirmLabel={isDeleting ? 'Deleting…' : 'Delete for good'}
      isBusy={isDeleting}
      onConfirm={confirm}
      onClose={onClose}
    >
      <p>
        This removes {contentsOf(dataset)} of {countOf(dataset.participants, 'participant')}, with all results and
        corrections. It cannot be undone.
      </p>
    </ConfirmDialog>
  );
}

export function DatasetsSection({
  dataset: chosen,
  datasets,
  navigate,
  reloadDatasets,
}: PageProps<Dataset | undefined>): VNode {
  const [doomed, setDoomed] = useState<Dataset | null>(null);
  const [outcome, setOutcome] = useState<{ note?: string; failure?: string }>({});

  async function act(request: Promise<unknown>, note: string): Promise<void> {
    setOutcome(
      await request.then(
        () => ({ note }),
        (error) => ({ failure: messageOf(error) }),
      ),
    );
    reloadDatasets();
  }

  function setZone({ name, hasDiaries }: Dataset, timeZone: string): void {
    const advice = hasDiaries ? ' Its diaries follow once they are made again.' : '';
    void act(sendJson('PATCH', datasetUrl(name, ''), { timeZone }), `“${name}” now follows ${timeZone}.${advice}`);
  }

  function remove({ name }: Dataset): Promise<void> {
    const deleting = sendJson('DELETE', datasetUrl(name, '')).then(() => {
      setFlow({ step: 'choose' });
      if (name !== chosen?.name) return;
      navigate(
        { dataset: datasets.find((other) => other.name !== name)?.name ?? null, participant: null, day: null },
        'replace',
      );
    });
    return act(deleting, `“${name}” was deleted.`);
  }

  return (
    <Section title="Datasets">
      <ScrollingTable class="import-table" label="All datasets">
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col" class="number">
              Participants
            </th>
            <th scope="col" class="number">
              Points
            </th>
            <th scope="col" class="number">
              Motion samples
            </th>
            <th scope="col">Analyses of points</th>
            <th scope="col">Time zone</th>
            <th scope="col">
              <span class="unseen">Delete</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {datasets.map((dataset) => (
            <tr key={dataset.name}>
              <th scope="row">
                <Link
                  to={{ dataset: dataset.name, participant: null, day: null }}
                  navigate={navigate}
                  isCurrent={dataset === chosen}
                >
                  {dataset.name}
                </Link>
              </th>
              <td class="number">{formatCount(dataset.participants)}</td>
              <td class="number">{formatCount(dataset.points)}</td>
              <td class="number">{formatCount(dataset.samples)}</td>
              <td>{analysesOf(dataset)}</td>
              <td>
                <select
                  aria-label={`Time zone of ${dataset.name}`}
                  value={dataset.timeZone}
                  onChange={({ currentTarget }): void => setZone(dataset, currentTarget.value)}
                >
                  {zoneChoices([dataset.timeZone]).map(([zone]) => (
                    <option key={zone} value={zone}>
                      {zone}
                    </option>
                  ))}
                </select>
              </td>
              <td class="number">
                <IconButton icon="trash" label={`Delete ${dataset.name}`} onClick={(): void => setDoomed(dataset)} />
              </td>
            </tr>
          ))}
        </tbody>
      </ScrollingTable>
      {outcome.note && <p role="status">{outcome.note}</p>}
      {outcome.failure && <Alert>{outcome.failure}</Alert>}
      {doomed && (
        <DeleteConfirmation
          dataset={doomed}
          onDelete={(): Promise<void> => remove(doomed)}
          onClose={(): void => setDoomed(null)}
        />
      )}
    </Section>
  );
}
