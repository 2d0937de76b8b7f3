import { Fragment, type VNode } from 'preact';
import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { formatCount, formatDate, formatDistance, formatLength, formatMinute } from '../format.ts';
import { MODE_LABELS } from '../modes.ts';
import { IconButton } from '../ui/icon.tsx';
import { useCursor } from './cursor.ts';
import { ModeChooser } from './mode-chooser.tsx';
import { type Episode, episodeAt, isLeg, modeOfEpisode, PURPOSE_LABELS } from './shown-track.ts';
import type { View } from './view.ts';

const PAGE_SIZE = 60;

function nameOf(episode: Episode): string {
  if (isLeg(episode)) return MODE_LABELS[episode.mode];
  return episode.purpose === null ? MODE_LABELS.stay : PURPOSE_LABELS[episode.purpose];
}

interface RowProps {
  readonly view: View;
  readonly episode: Episode;
}

function Row({ view, episode }: RowProps): VNode {
  const { dataset, chosen, choose, cursor, correct, track } = view;
  const { id, startMs, endMs } = episode;
  const isChosen = chosen?.id === id;
  const row = useRef<HTMLLIElement>(null);
  const isCurrent = useCursor(
    cursor,
    useCallback((timeMs: number) => episodeAt(track.episodes, timeMs)?.id === id, [track, id]),
  );

  // Only the list scrolls: on a narrow screen, scrolling the page would take the map out of view.
  useEffect(() => {
    const list = row.current?.parentElement;
    if (!isChosen || chosen.source !== 'map' || !row.current || !list) return;
    list.scrollTo({ top: row.current.offsetTop - list.clientHeight / 3 });
  }, [isChosen, chosen]);

  function toggle(): void {
    choose(isChosen ? null : { id, source: 'list' });
    cursor.move(Math.max(startMs + 1, track.points.timeMs[0] ?? startMs));
  }

  return (
    <li
      ref={row}
      class={`episode ${isLeg(episode) ? 'leg' : 'stay'}${isChosen ? ' chosen' : ''}`}
      style={{ '--mode': `var(--${modeOfEpisode(episode)})` }}
      aria-current={isCurrent ? 'time' : undefined}
    >
      <button type="button" aria-expanded={isLeg(episode) ? isChosen : undefined} onClick={toggle}>
        <time>{formatMinute(startMs, dataset.timeZone)}</time>
        <span class="episode-name">
          {nameOf(episode)} {isLeg(episode) && episode.isCorrected && <small class="episode-tag">corrected</small>}
        </span>
        <span class="episode-size">
          {isLeg(episode) && `${formatDistance(episode.distanceM)} · `}
          {formatLength((endMs - startMs) / 1000)}
        </span>
      </button>
      {isChosen && chosen.source === 'list' && isLeg(episode) && <ModeChooser leg={episode} correct={correct} />}
    </li>
  );
}

/** The stays and legs in time order, a page at a time. */
export function DiaryList({ view }: { readonly view: View }): VNode {
  const { track, dataset, chosen } = view;
  const { episodes } = track;
  const [start, setStart] = useState(0);
  useEffect(() => {
    const index = episodes.findIndex(({ id }) => id === chosen?.id);
    if (index >= 0) setStart(index - (index % PAGE_SIZE));
  }, [chosen]);

  if (episodes.length === 0) return <p class="placeholder">No stays or legs.</p>;
  const shown = episodes.slice(start, start + PAGE_SIZE);
  const dates = shown.map(({ startMs }) => formatDate(startMs, dataset.timeZone));
  const hasDates = track.day === null || dates[0] !== dates.at(-1);
  return (
    <>
      <ol key={start} class="diary" aria-label="Diary">
        {shown.map((episode, index) => {
          const gapS = index === 0 ? 0 : (episode.startMs - shown[index - 1].endMs) / 1000;
          return (
            <Fragment key={episode.id}>
              {gapS > 0 && <li class="diary-gap">No data for {formatLength(gapS)}</li>}
              {hasDates && dates[index] !== dates[index - 1] && <li class="diary-date">{dates[index]}</li>}
              <Row view={view} episode={episode} />
            </Fragment>
          );
        })}
      </ol>
      {episodes.length > PAGE_SIZE && (
        <div class="list-pager">
          <span class="muted" role="status">
            {formatCount(start + 1)}–{formatCount(start + shown.length)} of {formatCount(episodes.length)}
          </span>
          <IconButton
            icon="previous"
            label="Earlier entries"
            disabled={start === 0}
            onClick={(): void => setStart(start - PAGE_SIZE)}
          />
          <IconButton
            icon="next"
            label="Later entries"
            disabled={start + PAGE_SIZE >= episodes.length}
            onClick={(): void => setStart(start + PAGE_SIZE)}
          />
        </div>
      )}
    </>
  );
}
