import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatCount } from '../format.ts';
import { EraseParticipant } from '../privacy/erase-participant.tsx';
import { useCanManage } from '../state/can-manage.ts';
import type { PageProps } from '../state/page-props.ts';
import { choiceOf } from '../state/use-address.ts';
import { AnalysePrompt } from '../ui/analyse-prompt.tsx';
import { Failure, Message, Notices } from '../ui/message.tsx';
import { ParticipantPicker } from '../ui/participant-picker.tsx';
import { type Segment, Segments } from '../ui/segments.tsx';
import { Cursor } from './cursor.ts';
import { DayPicker } from './day-picker.tsx';
import { DiaryList } from './diary-list.tsx';
import { Legend } from './legend.tsx';
import { LiveStanding, useStanding } from './live-standing.tsx';
import { type Look, SMOOTHINGS, TABLES } from './shown-track.ts';
import { Timeline } from './timeline.tsx';
import { TrackMap } from './track-map.tsx';
import { useTrack } from './use-track.ts';
import type { Chosen, View } from './view.ts';

const TABLE_SEGMENTS: readonly Segment<Look['table']>[] = [
  { value: 'diary', label: 'Diary', hint: 'Stays, and legs by mode' },
  { value: 'classified', label: 'Classified', hint: 'Walking or transit, for every point that the rules kept' },
  { value: 'cleaned', label: 'Cleaned', hint: 'Only transit and activity points' },
];
const SMOOTHING_SEGMENTS: readonly Segment<Look['smoothing']>[] = [
  { value: 'before', label: 'Before smoothing' },
  { value: 'after', label: 'After smoothing' },
];

const STALE = 'An import has changed these points since they were analysed. Analyse again to colour them all.';
const AWAITS_ANALYSIS = 'The newest points have not been analysed yet.';

function noticesOf({ track, look, dataset }: View, isLive: boolean): string[] {
  const [drawn, all] = [track.points.timeMs.length, track.counts.positions];
  return [
    ...(drawn < all ? [`Thinned for the map to ${formatCount(drawn)} of ${formatCount(all)} positions.`] : []),
    ...(track.isStale ? [isLive ? AWAITS_ANALYSIS : STALE] : []),
    ...(look.table === 'diary' ? [] : track.ruleNotices),
    `Times are in ${dataset.timeZone}.`,
  ];
}

export function ParticipantPage({ dataset, address, navigate, reloadDatasets }: PageProps): VNode {
  const { participant, day, days, track, isLoading, failed, correct } = useTrack(dataset, address);
  const table = choiceOf(address.table ?? (dataset.hasRules && !dataset.hasDiaries ? 'classified' : 'diary'), TABLES);
  const smoothing = table === 'diary' ? 'after' : choiceOf(address.smoothing, SMOOTHINGS);
  const look = useMemo(() => ({ table, smoothing }), [table, smoothing]);

  // The cursor, and what is open, belong to one participant's day.
  const subject = JSON.stringify([track?.participant, track?.day]);
  const cursor = useMemo(() => new Cursor(), [subject]);
  const [choice, setChoice] = useState({ subject, chosen: null as Chosen | null });
  const view: View | null = track && {
    dataset,
    track,
    look,
    cursor,
    correct,
    chosen: choice.subject === subject ? choice.chosen : null,
    choose: (chosen: Chosen | null): void => setChoice({ subject, chosen }),
  };
  const hasPoints = view !== null && view.track.points.timeMs.length > 0;
  const lacksRules = table !== 'diary' && !dataset.hasRules;

  const canManage = useCanManage();
  const showsNewest = !day || day >= (days.at(-1)?.day ?? day);
  const standing = useStanding(dataset.name, participant, track, () => {
    // What the user has opened would close under their hands.
    if (!showsNewest || isLoading || view?.chosen) return false;
    // New trips could make another day the busiest.
    if (day) navigate({ participant, day }, 'replace');
    reloadDatasets();
    return true;
  });
  const isRefreshing = standing !== null && track?.participant === participant && track?.day === day;

  function onErased(): void {
    navigate({ participant: null, day: null }, 'replace');
    reloadDatasets();
  }

  function message(): VNode | null {
    if (failed) return <Failure title="The track could not be loaded" request={failed} />;
    if (isLoading) return track ? null : <Message title="Loading…" />;
    if (participant === undefined)
      return <Message title="This dataset has no participants">Import a file first.</Message>;
    if (!hasPoints) return <Message title={day ? 'No positions on this day' : 'This participant has no positions'} />;
    if (!lacksRules) return null;
    return (
      <div class="card message">
        <AnalysePrompt method="rules" dataset={dataset} reloadDatasets={reloadDatasets} />
      </div>
    );
  }

  return (
    <div class="participant-page" aria-busy={isLoading && !isRefreshing}>
      <div class="participant-choice">
        <ParticipantPicker
          dataset={dataset}
          chosen={participant}
          onChoose={(id): void => navigate({ participant: id, day: null })}
        />
        <h2>
          <span class="muted">Participant</span> {participant}
        </h2>
        <DayPicker
          days={days}
          chosen={day}
          onChoose={(chosen): void => navigate({ participant, day: chosen, days: chosen ? null : 'all' })}
        />
        {standing && <LiveStanding {...standing} />}
      </div>
      <div class="participant-map">
        <div class="map-switches">
          <Segments
            label="Table"
            segments={TABLE_SEGMENTS}
            chosen={table}
            onChoose={(chosen): void => navigate({ table: chosen })}
          />
          {table !== 'diary' && (
            <Segments
              label="Smoothing"
              segments={SMOOTHING_SEGMENTS}
              chosen={smoothing}
              onChoose={(chosen): void => navigate({ smoothing: chosen })}
            />
          )}
        </div>
        <TrackMap view={view} standing={showsNewest ? standing : null} />
        {hasPoints && !lacksRules && <Legend view={view} />}
        {message()}
      </div>
      {hasPoints && <Timeline key={subject} view={view} navigate={navigate} />}
      <div class="participant-diary">
        {!dataset.hasDiaries && <AnalysePrompt method="diary" dataset={dataset} reloadDatasets={reloadDatasets} />}
        {dataset.hasDiaries && view && <DiaryList key={subject} view={view} />}
        {view && <Notices notices={noticesOf(view, standing !== null)} />}
        {canManage && participant !== undefined && days.length > 0 && (
          <div class="participant-erase">
            <EraseParticipant dataset={dataset.name} participant={participant} onErased={onErased} />
          </div>
        )}
      </div>
    </div>
  );
}
