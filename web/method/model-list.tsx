import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Model, ModelList } from '../../server/http/schemas/models.ts';
import { apiUrl, fetchJson, messageOf, sendJson } from '../api/client.ts';
import { countOf } from '../format.ts';
import { MODE_LABELS } from '../modes.ts';
import type { Requested } from '../state/use-request.ts';
import { Icon } from '../ui/icon.tsx';
import { Link } from '../ui/link.tsx';
import { Alert } from '../ui/message.tsx';
import { Loaded, Section } from '../ui/sheet.tsx';
import { Table } from '../ui/table.tsx';
import type { TabProps } from './tab-props.ts';

function modelUrl(name: string): string {
  return apiUrl(`models/${encodeURIComponent(name)}`);
}

function originOf({ origin, trainedOn }: Model): string {
  if (trainedOn === null) return origin === 'shipped' ? 'Ships with modetrail' : 'Loaded from a file';
  return `${countOf(trainedOn.points, 'point')} of ${countOf(trainedOn.participants, 'participant')} in “${trainedOn.dataset}”`;
}

/** A file never takes the place of a model unasked. */
function freeName(file: File, models: readonly Model[]): string {
  const stem =
    file.name
      .replace(/\.json$/i, '')
      .slice(0, 90)
      .trim() || 'model';
  let name = stem;
  for (let number = 2; models.some((model) => model.name === name); number++) name = `${stem} ${number}`;
  return name;
}

export function ModelListSection({
  models,
  latest,
  navigate,
}: TabProps & { readonly models: Requested<ModelList> }): VNode {
  const [doomed, setDoomed] = useState<string | null>(null);
  const [failure, setFailure] = useState<string | null>(null);

  function change(request: Promise<unknown>): void {
    setFailure(null);
    setDoomed(null);
    request.then(models.reload, (error: unknown) => setFailure(messageOf(error)));
  }
  function load(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (file === undefined) return;
    const headers = { 'content-type': 'application/octet-stream' };
    change(fetchJson(modelUrl(freeName(file, models.value?.models ?? [])), { method: 'PUT', headers, body: file }));
    input.value = '';
  }
  function actionsOf({ name, origin, modes, digest }: Model): VNode {
    const isInUse = name === latest.diary?.parameters.model && digest === latest.diary.parameters.modelDigest;
    const isDoomed = name === doomed;
    return (
      <div class="model-actions">
        {isInUse && <strong>In use</strong>}
        {!isInUse && modes && (
          <Link to={{ tab: 'diary', model: name }} navigate={navigate}>
            Try in the diary
          </Link>
        )}
        {modes && (
          <a href={modelUrl(name)} download>
            Download
          </a>
        )}
        {origin !== 'shipped' && (
          <button
            type="button"
            class={`text-button${isDoomed ? ' failed' : ''}`}
            onBlur={(): void => setDoomed(null)}
            onClick={(): void => (isDoomed ? change(sendJson('DELETE', modelUrl(name))) : setDoomed(name))}
          >
            {isDoomed ? 'Delete for all datasets?' : 'Delete'}
          </button>
        )}
      </div>
    );
  }
  const cellsOf = (model: Model): ComponentChildren[] => [
    model.name,
    model.modes?.map((mode) => MODE_LABELS[mode]).join(', ') ?? 'None: train it again with this version',
    originOf(model),
    actionsOf(model),
  ];

  const upload = (
    <label class="button">
      <Icon name="upload" />
      Load from a file
      <input type="file" accept=".json,application/json" onChange={(event): void => load(event.currentTarget)} />
    </label>
  );
  return (
    <Section
      title="Models"
      lead="All datasets share them. A model’s file holds no position, time or participant."
      actions={upload}
    >
      {failure && <Alert>{failure}</Alert>}
      <Loaded request={models}>
        {(list): VNode => (
          <Table
            label="Stored models"
            headers={['Name', 'Detects', 'Learned from', 'Actions']}
            rows={list.models.map(cellsOf)}
          />
        )}
      </Loaded>
    </Section>
  );
}
