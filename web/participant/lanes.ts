/** The rows of the timeline. */
import type { Lane } from '../charts/time-chart.tsx';
import { MODE_LABELS, type Mode } from '../modes.ts';
import { type ActivitySpan, activityLane } from '../motion/activities.ts';
import { isLeg, type Look, modeOfEpisode, type Points, PURPOSE_LABELS, type ShownTrack } from './shown-track.ts';
import { ruleStretches } from './track-geometry.ts';

const LINE_HEIGHT_PX = 48;

function diaryLane({ episodes }: ShownTrack): Lane[] {
  const bands = episodes.map((episode) => {
    const colour = modeOfEpisode(episode);
    const label = !isLeg(episode) && episode.purpose ? PURPOSE_LABELS[episode.purpose] : MODE_LABELS[colour];
    return { startMs: episode.startMs, endMs: episode.endMs, colour, label };
  });
  return bands.length > 0 ? [{ kind: 'bands', label: 'Diary', bands }] : [];
}

function ruleLane(points: Points, look: Pick<Look, 'smoothing'>): Lane[] {
  const bands = ruleStretches(points, look).map(({ indexes, colour }) => ({
    startMs: points.timeMs[indexes[0]],
    endMs: points.timeMs[indexes[indexes.length - 1]],
    colour,
    label: MODE_LABELS[colour as Mode],
  }));
  return bands.length > 0 ? [{ kind: 'bands', label: 'Rules', bands }] : [];
}

/** Leaves out the jumps to and from outliers, which would flatten all else. */
function speedLane(points: Points, speeds: Points['groundSpeed'], label: string, unit: string): Lane[] {
  const timeMs: number[] = [];
  const values: (number | null)[] = [];
  let isAfterJump = false;
  speeds.forEach((speed, index) => {
    if (points.isAfterGap[index] && index > 0) {
      timeMs.push(points.timeMs[index - 1] + 1, points.timeMs[index] - 1);
      values.push(null, null);
    }
    if (speed === null) return;
    if (!isAfterJump && !points.isOutlier[index]) {
      timeMs.push(points.timeMs[index]);
      values.push(speed);
    }
    isAfterJump = points.isOutlier[index];
  });
  if (values.every((value) => value === null)) return [];
  // Thinning makes long steps of its own, so gaps are marked by nulls instead.
  const gapMs = Number.POSITIVE_INFINITY;
  const series = [{ label, colour: 'text-muted', timeMs, values }];
  return [{ kind: 'lines', label, unit, heightPx: LINE_HEIGHT_PX, gapMs, series }];
}

export function lanesOf(track: ShownTrack, look: Pick<Look, 'smoothing'>, activities: readonly ActivitySpan[]): Lane[] {
  const { points } = track;
  return [
    ...diaryLane(track),
    ...ruleLane(points, look),
    ...(activities.length > 0 ? [activityLane('Activity', activities)] : []),
    ...speedLane(points, points.groundSpeed, 'Ground speed', 'm/s'),
    ...speedLane(points, points.stepSpeed, 'Step speed', 'steps/s'),
  ];
}

/** The stays and gaps, through which a playback hurries. */
export function skipsOf({ points, diary }: ShownTrack): [number, number][] {
  const stays = (diary?.stays ?? []).map(({ startMs, endMs }): [number, number] => [
    Math.max(startMs, points.timeMs[0]),
    Math.min(endMs, points.timeMs[points.timeMs.length - 1]),
  ]);
  const gaps = points.timeMs.flatMap((timeMs, index): [number, number][] =>
    points.isAfterGap[index] && index > 0 ? [[points.timeMs[index - 1], timeMs]] : [],
  );
  const merged: [number, number][] = [];
  for (const [fromMs, untilMs] of [...stays.filter(([from, until]) => from < until), ...gaps].sort(
    (a, b) => a[0] - b[0],
  )) {
    const last = merged.at(-1);
    if (last && fromMs <= last[1]) last[1] = Math.max(last[1], untilMs);
    else merged.push([fromMs, untilMs]);
  }
  return merged;
}
