import type { MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { LiveParticipant, LiveParticipants } from '../../server/http/schemas/live.ts';
import { formatAgo } from '../format.ts';
import { type Bounds, boundsOf } from '../map/geometry.ts';
import { fitBounds, MapFrame } from '../map/map-frame.tsx';
import { MapMarker } from '../map/map-marker.tsx';
import { MapPopup } from '../map/map-popup.tsx';
import { ActivityName } from '../motion/activity-name.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { LiveDot, positionText, type StandingProps } from './standing.tsx';

/** More names than this would hide each other, and are shown only under the pointer. */
const MAX_NAMED = 12;

const APPS: Readonly<Record<LiveParticipant['protocol'], string>> = {
  owntracks: 'OwnTracks',
  osmand: 'OsmAnd or Traccar',
  'sensor-logger': 'Sensor Logger',
  accelerometer: 'the accelerometer app',
  recording: 'the recorder',
};

interface Props {
  readonly list: LiveParticipants;
  /** The camera moves when this changes, and never for a refresh. */
  readonly subject: string;
  readonly chosen: string | null;
  readonly onChoose: (id: string | null) => void;
  readonly linkTo: (participant: LiveParticipant) => VNode;
}

function Details(props: StandingProps): VNode {
  const { travel, motion, lastContactMs, protocol } = props.participant;
  return (
    <dl class="values">
      <dt>Position</dt>
      <dd>{positionText(props)}</dd>
      <dt>Mode</dt>
      <dd>{travel.mode === null ? travel.reason : <ModeName mode={travel.mode} />}</dd>
      <dt>Activity</dt>
      <dd>{motion.activity === null ? motion.reason : <ActivityName activity={motion.activity} />}</dd>
      <dt>Last sent</dt>
      <dd>
        {formatAgo(lastContactMs, props.nowMs)}, by {APPS[protocol]}
      </dd>
    </dl>
  );
}

function Phones({
  map,
  bounds,
  ...props
}: Props & { readonly map: MapLibreMap; readonly bounds: Bounds | null }): VNode {
  const {
    list: { participants, nowMs },
    subject,
    chosen,
    onChoose,
    linkTo,
  } = props;
  useEffect(() => void (bounds && fitBounds(map, bounds)), [map, subject, bounds === null]);
  const open = participants.find(({ id }) => id === chosen);
  return (
    <>
      {participants.map(
        (participant) =>
          participant.position && (
            <MapMarker key={participant.id} map={map} {...participant.position}>
              {/* The list is the keyboard's way to the same details. */}
              <button
                type="button"
                tabIndex={-1}
                class={`live-marker${participants.length <= MAX_NAMED ? ' is-named' : ''}`}
                onClick={(): void => onChoose(participant.id)}
              >
                <LiveDot participant={participant} nowMs={nowMs} />
                <span class="live-name">{participant.id}</span>
              </button>
            </MapMarker>
          ),
      )}
      {open?.position && (
        <MapPopup
          map={map}
          {...open.position}
          isMoving
          label="Phone"
          title={linkTo(open)}
          onClose={(): void => onChoose(null)}
          key={open.id}
        >
          <Details participant={open} nowMs={nowMs} />
        </MapPopup>
      )}
    </>
  );
}

export function LiveMap(props: Props): VNode {
  const positions = props.list.participants.flatMap(({ position }) => position ?? []);
  const bounds = boundsOf({ lon: positions.map(({ lon }) => lon), lat: positions.map(({ lat }) => lat) });
  return (
    <MapFrame label="Map of the newest positions of the participants in the list." bounds={bounds}>
      {(map): VNode => <Phones {...props} map={map} bounds={bounds} />}
    </MapFrame>
  );
}
