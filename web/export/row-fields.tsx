/** The controls that decide which rows a table has. */
import type { VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import type { ParticipantList } from '../../server/http/schemas/datasets.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import type { Navigate } from '../state/use-address.ts';
import { useRequest } from '../state/use-request.ts';
import { Icon, IconButton } from '../ui/icon.tsx';
import { type Choice, periodChange, SPLIT_KEYS, type Zones } from './choice.ts';

interface Props {
  readonly choice: Choice;
  readonly navigate: Navigate;
}

/** What is being typed counts only on Enter or on leaving the field, and must outlast the renders until then. */
function useDraft(value: string = ''): { readonly value: string; onInput(event: Event): void } {
  const [draft, setDraft] = useState(value);
  useEffect(() => setDraft(value), [value]);
  return { value: draft, onInput: (event: Event): void => setDraft((event.currentTarget as HTMLInputElement).value) };
}

interface NumberProps {
  readonly label: string;
  readonly min: number;
  /** What an empty field stands for. */
  readonly usual: number;
  readonly value?: string;
  readonly onChange: (value: string) => void;
}

export function NumberField({ label, min, usual, value, onChange }: NumberProps): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="number"
        min={min}
        step="any"
        placeholder={String(usual)}
        {...useDraft(value)}
        onChange={(event): void => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

const SUGGESTIONS = 20;

async function suggestParticipants(dataset: string, search: string, signal: AbortSignal): Promise<string[]> {
  const url = datasetUrl(dataset, 'participants', { search, limit: SUGGESTIONS });
  return (await getJson<ParticipantList>(url, signal)).participants.map(({ id }) => id);
}

export function FilterFields({ dataset, choice, navigate }: Props & { readonly dataset: string }): VNode {
  const { participant, from, to } = choice;
  const listId = useId();
  const draft = useDraft(participant);
  const matches = useRequest((signal) => suggestParticipants(dataset, draft.value, signal), [dataset, draft.value]);
  return (
    <div class="export-fields">
      <label class="field export-participant">
        <span>Participant</span>
        <input
          type="text"
          list={listId}
          placeholder="Everyone"
          autocomplete="off"
          {...draft}
          onChange={(event): void => navigate({ participant: event.currentTarget.value })}
        />
      </label>
      <datalist id={listId}>
        {matches.value?.map((id) => (
          <option key={id} value={id} />
        ))}
      </datalist>
      <label class="field">
        <span>From</span>
        <input
          type="date"
          value={from ?? ''}
          onChange={(event): void => navigate(periodChange(event.currentTarget.value, to), 'replace')}
        />
      </label>
      <label class="field">
        <span>To, inclusive</span>
        <input
          type="date"
          value={to ?? ''}
          onChange={(event): void => navigate(periodChange(from, event.currentTarget.value), 'replace')}
        />
      </label>
    </div>
  );
}

export function SplitFields({ choice: { by }, navigate }: Props): VNode {
  const toggle = (key: string): void =>
    navigate({ by: SPLIT_KEYS.filter((one) => by.includes(one) !== (one === key)).join() }, 'replace');
  return (
    <fieldset>
      <legend>Split by</legend>
      <div class="row">
        {SPLIT_KEYS.map((key) => (
          <label key={key} class="export-check">
            <input type="checkbox" checked={by.includes(key)} onChange={(): void => toggle(key)} />
            {key}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function WindowFields({ choice: { windowS, maxGapMs }, navigate }: Props): VNode {
  return (
    <div class="export-fields">
      <NumberField
        label="Window, in seconds"
        min={0.1}
        usual={5}
        value={windowS}
        onChange={(window): void => navigate({ window }, 'replace')}
      />
      <NumberField
        label="Longest gap, in ms"
        min={1}
        usual={100}
        value={maxGapMs}
        onChange={(gap): void => navigate({ gap }, 'replace')}
      />
    </div>
  );
}

export function ZoneFields({
  choice: { zones, cellM },
  navigate,
  onZones,
}: Props & { readonly onZones: (zones?: Zones) => void }): VNode {
  const nameDraft = useDraft(zones?.nameProperty);
  if (zones) {
    return (
      <div class="export-fields">
        <div class="field">
          <span>Zones</span>
          <div class="export-zones">
            <span>{zones.file.name}</span>
            <IconButton icon="close" label="Use a grid instead" onClick={(): void => onZones()} />
          </div>
        </div>
        <label class="field">
          <span>Named by the property</span>
          <input
            type="text"
            placeholder="name, zone or id"
            {...nameDraft}
            onChange={(event): void => onZones({ ...zones, nameProperty: event.currentTarget.value })}
          />
        </label>
      </div>
    );
  }
  return (
    <div class="export-fields">
      <NumberField
        label="Grid cells, in metres"
        min={10}
        usual={1000}
        value={cellM}
        onChange={(cell): void => navigate({ cell }, 'replace')}
      />
      <div class="field">
        <span>Or your own zones</span>
        <label class="button">
          <Icon name="upload" />
          GeoJSON file
          <input
            type="file"
            accept=".geojson,.json"
            onChange={({ currentTarget: { files } }): void =>
              onZones(files?.[0] && { file: files[0], nameProperty: '' })
            }
          />
        </label>
      </div>
    </div>
  );
}
