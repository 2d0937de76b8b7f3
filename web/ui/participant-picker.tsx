import type { VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import type { Dataset, Participant, ParticipantList } from '../../server/http/schemas/datasets.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { countOf, formatCount, formatPeriod } from '../format.ts';
import { useRequest } from '../state/use-request.ts';
import { IconButton } from './icon.tsx';

const PAGE_SIZE = 50;
const TYPING_PAUSE_MS = 150;

interface Props {
  readonly dataset: Dataset;
  /** Lists those who have motion data, of whom there are this many, and not those who have points. */
  readonly withMotion?: number;
  readonly chosen?: string;
  readonly onChoose: (id: string) => void;
}

function detailOf({ points, firstMs, lastMs }: Participant, timeZone: string): string {
  return `${formatPeriod(firstMs ?? 0, lastMs ?? 0, timeZone)} · ${countOf(points, 'point')}`;
}

/** A combobox that holds one page at a time, so that its cost does not follow the size of the cohort. */
export function ParticipantPicker({ dataset, withMotion, chosen, onChoose }: Props): VNode {
  const listId = useId();
  const [typed, setTyped] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const [{ search, offset }, setPlace] = useState({ search: '', offset: 0 });
  const has = withMotion === undefined ? 'points' : 'samples';
  const request = useRequest(
    async (signal) => {
      const url = datasetUrl(dataset.name, 'participants', { has, search, offset, limit: PAGE_SIZE });
      return { ...(await getJson<ParticipantList>(url, signal)), skipped: offset };
    },
    [dataset, search, offset],
  );
  const { participants = [], total = 0, skipped = 0 } = request.value ?? {};
  const shownThrough = skipped + participants.length;
  const isSettled = !request.loading && typed.trim() === search;

  useEffect(() => {
    if (typed.trim() === search) return undefined;
    const timer = setTimeout(() => setPlace({ search: typed.trim(), offset: 0 }), TYPING_PAUSE_MS);
    return (): void => clearTimeout(timer);
  }, [typed, search]);
  useEffect(
    () =>
      setActive(
        Math.max(
          0,
          participants.findIndex(({ id }) => id === chosen),
        ),
      ),
    [request.value, chosen],
  );
  useEffect(() => {
    document.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [listId, active, isOpen]);

  function choose(id: string): void {
    setOpen(false);
    onChoose(id);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined) {
      event.preventDefault();
      if (isOpen) setActive(Math.max(0, Math.min(active + step, participants.length - 1)));
      setOpen(true);
    } else if (event.key === 'Escape') setOpen(false);
    else if (event.key === 'Enter' && isOpen && isSettled && participants[active]) choose(participants[active].id);
  }

  return (
    <search
      class="picker"
      onFocusOut={({ currentTarget, relatedTarget }): void => {
        if (!currentTarget.contains(relatedTarget as Node | null)) setOpen(false);
      }}
    >
      <input
        type="text"
        role="combobox"
        aria-label="Search participants"
        aria-expanded={isOpen}
        aria-controls={listId}
        aria-activedescendant={isOpen && participants[active] ? `${listId}-${active}` : undefined}
        placeholder={`Search ${countOf(withMotion ?? dataset.participants, 'participant')}`}
        autocomplete="off"
        spellcheck={false}
        maxLength={200}
        value={typed}
        onClick={(): void => setOpen(true)}
        onKeyDown={onKeyDown}
        onInput={(event): void => {
          setTyped(event.currentTarget.value);
          setOpen(true);
        }}
      />
      {isOpen && (
        // biome-ignore lint/a11y/noStaticElementInteractions: keeps the focus in the search field
        <div class="card picker-menu" onMouseDown={(event): void => event.preventDefault()}>
          <div id={listId} role="listbox" aria-label="Participants" aria-busy={!isSettled}>
            {participants.map(({ id }, index) => (
              // biome-ignore lint/a11y/useKeyWithClickEvents: the search field has the keys
              <div
                key={id}
                id={`${listId}-${index}`}
                role="option"
                tabIndex={-1}
                aria-selected={index === active}
                onClick={(): void => choose(id)}
              >
                <strong>{id}</strong>
                <small class="muted">
                  {has === 'points'
                    ? detailOf(participants[index], dataset.timeZone)
                    : countOf(participants[index].samples, 'sample')}
                </small>
              </div>
            ))}
          </div>
          <div class="list-pager">
            <span class={request.error ? 'failed' : 'muted'} role="status">
              {total > 0
                ? `${formatCount(skipped + 1)}–${formatCount(shownThrough)} of ${formatCount(total)}`
                : (request.error ?? (request.loading ? 'Loading…' : 'No participant matches.'))}
            </span>
            <IconButton
              icon="previous"
              label="Previous page"
              disabled={offset === 0}
              onClick={(): void => setPlace({ search, offset: offset - PAGE_SIZE })}
            />
            <IconButton
              icon="next"
              label="Next page"
              disabled={!isSettled || shownThrough >= total}
              onClick={(): void => setPlace({ search, offset: offset + PAGE_SIZE })}
            />
          </div>
        </div>
      )}
    </search>
  );
}
