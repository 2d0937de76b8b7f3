import type { MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import type { PointReasons } from '../../server/http/schemas/tracks.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { formatClock, formatDate, formatPosition } from '../format.ts';
import { MapPopup } from '../map/map-popup.tsx';
import { useRequest } from '../state/use-request.ts';
import { IconButton } from '../ui/icon.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { ModeChooser } from './mode-chooser.tsx';
import { episodeAt, isLeg, modeOfEpisode, outcomesOf } from './shown-track.ts';
import type { View } from './view.ts';

const KMH_PER_METRE_A_SECOND = 3.6;
const METHOD_LABELS = { diary: 'In the diary', rules: 'By the rules' } as const;

interface Props {
  readonly map: MapLibreMap;
  readonly view: View;
  readonly index: number;
  readonly earlier?: number;
  readonly later?: number;
  /** Undefined closes the popup. */
  readonly onOpen: (index: number | undefined) => void;
}

function titleOf({ track, look }: View, index: number): VNode | string {
  const { points, episodes } = track;
  if (look.table !== 'diary') {
    const outcome = outcomesOf(points, look)[index];
    return outcome === null ? 'Point' : outcome === 'dropped' ? 'Dropped' : <ModeName mode={outcome} />;
  }
  if (points.isOutlier[index]) return 'Outlier';
  const episode = episodeAt(episodes, points.timeMs[index]);
  return episode ? <ModeName mode={modeOfEpisode(episode)} /> : 'Point';
}

function Values({ view: { track, dataset }, index }: Pick<Props, 'view' | 'index'>): VNode {
  const { timeMs, lat, lon, groundSpeed, stepSpeed } = track.points;
  const [ground, steps] = [groundSpeed[index], stepSpeed[index]];
  const values = {
    Participant: track.participant,
    Time: `${formatDate(timeMs[index], dataset.timeZone)}, ${formatClock(timeMs[index], dataset.timeZone)}`,
    Position: formatPosition({ lat: lat[index], lon: lon[index] }, 5),
    'Ground speed':
      ground !== null && `${ground.toFixed(2)} m/s (${(ground * KMH_PER_METRE_A_SECOND).toFixed(1)} km/h)`,
    'Step speed': steps !== null && `${steps.toFixed(2)} steps/s`,
  };
  return (
    <dl class="values">
      {Object.entries(values).flatMap(([name, value]) =>
        value === false ? [] : [<dt key={name}>{name}</dt>, <dd key={`${name} value`}>{value}</dd>],
      )}
    </dl>
  );
}

function Reasons({ reasons, look }: { readonly reasons: PointReasons } & Pick<View, 'look'>): VNode {
  const methods = look.table === 'diary' ? (['diary', 'rules'] as const) : (['rules', 'diary'] as const);
  const known = methods.filter((method) => reasons[method].length > 0);
  return (
    <div class="point-reasons" aria-live="polite">
      {known.map((method) => (
        <p key={method}>
          <strong>{METHOD_LABELS[method]}</strong> {reasons[method].join(' ')}
        </p>
      ))}
      {known.length === 0 && <p class="muted">This point has not been analysed yet.</p>}
    </div>
  );
}

/** A point's values, why it got its mode, and for a leg the means to correct that. */
export function PointPopup({ map, view, index: wanted, earlier, later, onOpen }: Props): VNode | null {
  const { dataset, track, look, chosen, correct } = view;
  const { value, error } = useRequest(
    async (signal) => {
      const query = {
        participant: track.participant,
        timeMs: track.points.timeMs[wanted],
        nth: track.points.nth[wanted],
      };
      const reasons = await getJson<PointReasons>(datasetUrl(dataset.name, 'track/reasons', query), signal);
      return { index: wanted, reasons };
    },
    [track, wanted],
  );
  // It opens and moves with the answer, so that it has its full height when it is brought into view.
  if (value === null && error === null) return null;
  const index = value?.index ?? wanted;
  const episode = track.episodes.find(({ id }) => id === chosen?.id);
  return (
    <MapPopup
      map={map}
      lon={track.points.lon[index]}
      lat={track.points.lat[index]}
      label="Point"
      title={titleOf(view, index)}
      onClose={(): void => onOpen(undefined)}
      actions={
        <>
          <IconButton
            icon="previous"
            label="Earlier point"
            disabled={earlier === undefined}
            onClick={(): void => onOpen(earlier)}
          />
          <IconButton
            icon="next"
            label="Later point"
            disabled={later === undefined}
            onClick={(): void => onOpen(later)}
          />
        </>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it may scroll, which the keyboard must reach */}
      <div class="point-details" tabIndex={0}>
        <Values view={view} index={index} />
        {value ? (
          <Reasons reasons={value.reasons} look={look} />
        ) : (
          <p class="failed" role="alert">
            {error}
          </p>
        )}
        {look.table === 'diary' && episode && isLeg(episode) && (
          <ModeChooser key={episode.id} leg={episode} correct={correct} />
        )}
      </div>
    </MapPopup>
  );
}
