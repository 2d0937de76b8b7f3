import type { VNode } from 'preact';
import { formatDay } from '../format.ts';
import type { Navigate } from '../state/use-view.ts';
import type { Dataset, Selection, Table } from '../types.ts';
import { DownloadMenu } from './download-menu.tsx';
import { Icon, IconButton } from './icon.tsx';

const TABLES: readonly { table: Table; label: string; meaning: string }[] = [
  { table: 'classified', label: 'Classified', meaning: 'Every point that the rules gave a mode' },
  { table: 'cleaned', label: 'Cleaned', meaning: 'Only transit points and activity points' },
];

interface Props {
  readonly selection: Selection;
  readonly dataset: Dataset;
  readonly days: readonly string[];
  readonly navigate: Navigate;
  readonly listOpen: boolean;
  readonly onToggleList: () => void;
}

export function Toolbar({ selection, dataset, days, navigate, listOpen, onToggleList }: Props): VNode {
  return (
    <div class="toolbar">
      <button
        type="button"
        class="button icon-only list-toggle"
        aria-label="Participants"
        aria-expanded={listOpen}
        onClick={onToggleList}
      >
        <Icon name={listOpen ? 'close' : 'list'} />
      </button>
      <div class="toolbar-title">
        <h2>{selection.participant ?? 'No participant'}</h2>
        <small class="muted">Times in {dataset.timeZone}</small>
      </div>
      <DayChoice days={days} chosen={selection.day} onChoose={(day): void => navigate({ day })} />
      <div class="segments" role="radiogroup" aria-label="Table">
        {TABLES.map(({ table, label, meaning }) => (
          <label key={table} title={meaning}>
            <input
              type="radio"
              name="table"
              checked={table === selection.table}
              onChange={(): void => navigate({ table })}
            />
            {label}
          </label>
        ))}
      </div>
      {dataset.analysed && <DownloadMenu selection={selection} />}
    </div>
  );
}

interface DayChoiceProps {
  readonly days: readonly string[];
  readonly chosen: string | null;
  readonly onChoose: (day: string | null) => void;
}

function DayChoice({ days, chosen, onChoose }: DayChoiceProps): VNode {
  // A link may name a day that has no points.
  const options = [null, ...(chosen === null || days.includes(chosen) ? days : [...days, chosen].sort())];
  const index = options.indexOf(chosen);
  return (
    <div class="day-choice">
      <IconButton
        icon="previous"
        label="Previous day"
        disabled={index === 0}
        onClick={(): void => onChoose(options[index - 1])}
      />
      <select
        aria-label="Day"
        value={chosen ?? ''}
        onChange={(event): void => onChoose(event.currentTarget.value || null)}
      >
        {options.map((day) => (
          <option key={day} value={day ?? ''}>
            {day === null ? 'All days' : formatDay(day)}
          </option>
        ))}
      </select>
      <IconButton
        icon="next"
        label="Next day"
        disabled={index === options.length - 1}
        onClick={(): void => onChoose(options[index + 1])}
      />
    </div>
  );
}
