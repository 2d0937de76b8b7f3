import type { VNode } from 'preact';
import { countOf, formatCount } from '../format.ts';
import { MODE_LABELS, MODES } from '../modes.ts';
import type { TrackView } from '../types.ts';
import { Notices } from './message.tsx';

export function Legend({ track }: { track: TrackView }): VNode {
  const { counts, rows, points, notices } = track;
  const classified = counts.walking + counts.transit;
  const drawn = points.timeMs.length;
  return (
    <section class="legend" aria-label="Legend">
      <div class="shares">
        <small class="muted">Share of classified points</small>
        <div class="share-bar">
          {MODES.filter((mode) => counts[mode] > 0).map((mode) => (
            <span key={mode} style={{ flexGrow: counts[mode], background: `var(--${mode})` }} />
          ))}
        </div>
      </div>
      <ul class="legend-rows">
        {MODES.map((mode) => (
          <li key={mode}>
            <span class="swatch" style={{ background: `var(--${mode})` }} />
            <span>{MODE_LABELS[mode]}</span>
            <strong>{classified > 0 ? `${((100 * counts[mode]) / classified).toFixed(1)}%` : '–'}</strong>
            <span class="muted">{formatCount(counts[mode])}</span>
          </li>
        ))}
        <li title="The last still point at a place, before the participant moved on to another">
          <span class="swatch ring" />
          <span>Activity points</span>
          <strong>{formatCount(counts.activityPoints)}</strong>
        </li>
        <li title="Broken at gaps of over five minutes, and where the table leaves points out">
          <span class="swatch line" />
          <span>Track</span>
        </li>
      </ul>
      <p class="muted" role="status">
        {drawn < rows
          ? `Thinned to ${formatCount(drawn)} of ${countOf(rows, 'point')}`
          : `Showing ${countOf(rows, 'point')}`}
      </p>
      {notices.length > 0 && (
        <details open>
          <summary>What the analysis adapted</summary>
          <Notices notices={notices} />
        </details>
      )}
    </section>
  );
}
