import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { LiveParticipant, LiveParticipants } from '../../server/http/schemas/live.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { countOf, dayOf, formatAgo, formatCount } from '../format.ts';
import { useCanManage } from '../state/can-manage.ts';
import type { PageProps } from '../state/page-props.ts';
import { offsetOf } from '../state/use-address.ts';
import { usePolling } from '../state/use-polling.ts';
import { useRequest } from '../state/use-request.ts';
import { IconButton } from '../ui/icon.tsx';
import { IdSearch } from '../ui/id-search.tsx';
import { Link } from '../ui/link.tsx';
import { Failure, Message } from '../ui/message.tsx';
import { PageTurns } from '../ui/page-turns.tsx';
import { ConnectGuide } from './connect-guide.tsx';
import { LiveMap } from './live-map.tsx';
import { Doing, positionText, REFRESH_MS } from './standing.tsx';

/** The list and the map hold one page, so their cost does not grow with the study. */
const PAGE_SIZE = 50;

type Page = LiveParticipants & { readonly search: string; readonly offset: number };

const NO_PHONES: Page = { participants: [], total: 0, nowMs: 0, search: '', offset: 0 };

function Pager({ page, navigate }: { readonly page: Page } & Pick<PageProps, 'navigate'>): VNode {
  const { offset, total, participants } = page;
  if (offset === 0 && total <= PAGE_SIZE) return <p class="list-pager muted">{countOf(total, 'participant')}</p>;
  return (
    <div class="list-pager">
      <span class="muted">
        {participants.length > 0 ? `${formatCount(offset + 1)}–${formatCount(offset + participants.length)}` : 'None'}{' '}
        of {formatCount(total)}, also on the map
      </span>
      <PageTurns offset={offset} pageSize={PAGE_SIZE} total={total} navigate={navigate} />
    </div>
  );
}

/** The dataset need not exist yet: the first phone that sends makes it. */
export function LivePage({ dataset, address, navigate, reloadDatasets }: PageProps<Dataset | undefined>): VNode {
  const canManage = useCanManage();
  const [isPaused, setPaused] = useState(false);
  const [chosen, setChosen] = useState<string | null>(null);
  const [search, offset] = [address.search ?? '', offsetOf(address)];
  const name = dataset?.name ?? address.dataset ?? 'default';
  const url = datasetUrl(name, 'live/participants', { search, offset, limit: PAGE_SIZE });
  async function load(signal: AbortSignal): Promise<Page> {
    if (dataset) return { ...(await getJson<LiveParticipants>(url, signal)), search, offset };
    reloadDatasets();
    return NO_PHONES;
  }
  const request = usePolling(useRequest(load, [url, dataset === undefined]), isPaused ? null : REFRESH_MS);
  const page = request.value;

  // The other pages go by the dataset's counts, which phones change.
  const hasPhones = useRef(false);
  hasPhones.current ||= Boolean(page?.total);
  useEffect(() => (): void => void (hasPhones.current && reloadDatasets()), []);

  if (page === null) {
    return request.error === null ? (
      <Message title="Loading…" />
    ) : (
      <Failure title="The phones could not be loaded" request={request} />
    );
  }
  const isEmpty = page.total === 0 && page.search === '';
  if (canManage && (isEmpty || address.view === 'connect')) {
    return <ConnectGuide dataset={name} hasPhones={!isEmpty} navigate={navigate} />;
  }
  if (isEmpty || !dataset)
    return <Message title="No phone has sent data yet">Those that do will appear here by themselves.</Message>;

  const linkTo = ({ id, position }: LiveParticipant): VNode => (
    <Link
      to={{
        page: position ? 'map' : 'motion',
        participant: id,
        day: position && dayOf(position.timeMs, dataset.timeZone),
      }}
      navigate={navigate}
    >
      {id}
    </Link>
  );
  return (
    <div class="live-page">
      <div class="live-choice">
        <div class="row">
          <h2>Live</h2>
          {canManage && (
            <Link to={{ view: 'connect' }} navigate={navigate} class="button">
              Connect a phone
            </Link>
          )}
          <IconButton
            icon={isPaused ? 'play' : 'pause'}
            label={isPaused ? 'Resume updates' : 'Pause updates'}
            onClick={(): void => setPaused(!isPaused)}
          />
        </div>
        <IdSearch search={search} navigate={navigate} />
        {isPaused && <p role="status">Paused. Phones go on sending.</p>}
        {request.error !== null && (
          <p class="failed" role="alert">
            This is out of date. {request.error}
          </p>
        )}
      </div>
      <div class="live-map">
        <LiveMap
          list={page}
          subject={`${page.offset} ${page.search}`}
          chosen={chosen}
          onChoose={setChosen}
          linkTo={linkTo}
        />
      </div>
      <div class="live-list">
        <ol aria-label="Participants, the latest contact first">
          {page.participants.map((participant) => (
            <li key={participant.id} class={participant.id === chosen ? 'chosen' : undefined}>
              <strong>{linkTo(participant)}</strong>
              <small class="muted">{formatAgo(participant.lastContactMs, page.nowMs)}</small>
              <Doing participant={participant} nowMs={page.nowMs} />
              <button
                type="button"
                title="Show on the map"
                disabled={!participant.position}
                onClick={(): void => setChosen(participant.id)}
              >
                {positionText({ participant, nowMs: page.nowMs })}
              </button>
            </li>
          ))}
        </ol>
        {page.total === 0 ? (
          <p class="placeholder">No id matches the search.</p>
        ) : (
          <Pager page={page} navigate={navigate} />
        )}
      </div>
    </div>
  );
}
