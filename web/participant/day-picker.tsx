import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { countOf, formatDay } from '../format.ts';
import { IconButton } from '../ui/icon.tsx';
import type { Days } from './use-track.ts';

interface Props {
  readonly days: Days;
  /** Null for all days. */
  readonly chosen: string | null | undefined;
  readonly onChoose: (day: string | null) => void;
}

export function DayPicker({ days, chosen, onChoose }: Props): VNode {
  const earlier = chosen ? days.findLast(({ day }) => day < chosen)?.day : undefined;
  const later = chosen ? days.find(({ day }) => day > chosen)?.day : undefined;
  const options = useMemo(
    () =>
      days.map(({ day, trips }) => (
        <option key={day} value={day}>
          {formatDay(day)}
          {trips !== null && ` · ${countOf(trips, 'trip')}`}
        </option>
      )),
    [days],
  );
  return (
    <div class="day-picker">
      <IconButton
        icon="previous"
        label="Previous day"
        disabled={!earlier}
        onClick={(): void => onChoose(earlier ?? null)}
      />
      <select
        aria-label="Day"
        value={chosen ?? ''}
        onChange={({ currentTarget }): void => onChoose(currentTarget.value || null)}
      >
        <option value="">{chosen === undefined ? '…' : 'All days'}</option>
        {chosen && !days.some(({ day }) => day === chosen) && <option value={chosen}>{formatDay(chosen)}</option>}
        {options}
      </select>
      <IconButton icon="next" label="Next day" disabled={!later} onClick={(): void => onChoose(later ?? null)} />
    </div>
  );
}
