import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { listParticipants } from '../api/client.ts';
import { countOf, formatCount, formatPeriod } from '../format.ts';
import { useRequest } from '../state/use-request.ts';
import type { Dataset, Participant } from '../types.ts';
import { IconButton } from './icon.tsx';
import { Failure } from './message.tsx';

const PAGE_SIZE = 50;
const TYPING_PAUSE_MS = 150;

interface Props {
  readonly dataset: Dataset;
  readonly chosen: string | null;
  readonly onChoose: (id: string, history: 'push' | 'replace') => void;
}

/** Holds one page at a time, so its cost does not follow the size of the cohort. */
export function ParticipantPicker({ dataset, chosen, onChoose }: Props): VNode {
  const [typed, setTyped] = useState('');
  // `cursors` holds the last id of each earlier page.
  const [{ search, cursors }, setPlace] = useState({ search: '', cursors: [] as string[] });
  const request = useRequest(
    async (signal) => ({
      ...(await listParticipants(dataset.name, { search, after: cursors.at(-1) ?? null, limit: PAGE_SIZE }, signal)),
      skipped: cursors.length * PAGE_SIZE,
    }),
    [dataset, search, cursors],
  );
  const { participants = [], total = 0, skipped = 0 } = request.value ?? {};
  const shownThrough = skipped + participants.length;

  useEffect(() => {
    if (typed.trim() === search) return undefined;
    const timer = setTimeout(() => setPlace({ search: typed.trim(), cursors: [] }), TYPING_PAUSE_MS);
    return (): void => clearTimeout(timer);
  }, [typed, search]);

  const firstId = participants.at(0)?.id;
  useEffect(() => {
    if (chosen === null && firstId !== undefined) onChoose(firstId, 'replace');
  }, [chosen, firstId, onChoose]);

  return (
    <nav class="picker" aria-label="Participants">
      <input
        type="search"
        aria-label="Search participants"
        placeholder={`Search ${countOf(dataset.participants, 'participant')}`}
        autocomplete="off"
        spellcheck={false}
        value={typed}
        onInput={(event): void => setTyped(event.currentTarget.value)}
      />
      <div key={firstId} class="picker-list" role="radiogroup" aria-label="Participant" aria-busy={request.loading}>
        {participants.map((participant) => (
          <Choice
            key={participant.id}
            participant={participant}
            timeZone={dataset.timeZone}
            chosen={participant.id === chosen}
            onChoose={(): void => onChoose(participant.id, 'push')}
          />
        ))}
        {request.value && total === 0 && search && <p class="muted">No participant matches “{search}”.</p>}
        {request.error && <Failure title="The list could not be loaded" request={request} />}
      </div>
      <div class="pager">
        <span class="muted" role="status">
          {total > 0 && `${formatCount(skipped + 1)}–${formatCount(shownThrough)} of ${formatCount(total)}`}
          {request.loading && !request.value && 'Loading…'}
        </span>
        <IconButton
          icon="previous"
          label="Previous page"
          disabled={cursors.length === 0}
          onClick={(): void => setPlace({ search, cursors: cursors.slice(0, -1) })}
        />
        <IconButton
          icon="next"
          label="Next page"
          disabled={request.loading || participants.length === 0 || shownThrough >= total}
          onClick={(): void => setPlace({ search, cursors: [...cursors, participants[participants.length - 1].id] })}
        />
      </div>
    </nav>
  );
}

interface ChoiceProps {
  readonly participant: Participant;
  readonly timeZone: string;
  readonly chosen: boolean;
  readonly onChoose: () => void;
}

/** A radio button, so that the list is one tab stop and the arrow keys move through it. */
function Choice({ participant, timeZone, chosen, onChoose }: ChoiceProps): VNode {
  return (
    <label class="choice">
      <input type="radio" name="participant" checked={chosen} onClick={onChoose} />
      <strong title={participant.id}>{participant.id}</strong>
      <small class="muted">
        {formatPeriod(participant.firstTimeMs, participant.lastTimeMs, timeZone)} ·{' '}
        {countOf(participant.points, 'point')}
      </small>
    </label>
  );
}
