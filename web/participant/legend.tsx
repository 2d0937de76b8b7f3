import type { ComponentChildren, VNode } from 'preact';
import { formatCount, formatDistance } from '../format.ts';
import { LEG_MODES, RULE_MODES } from '../modes.ts';
import { ModeName } from '../ui/swatch.tsx';
import type { View } from './view.ts';

function Entry({ children, value }: { readonly children: ComponentChildren; readonly value?: string }): VNode {
  return (
    <li>
      {children} {value && <span class="muted">{value}</span>}
    </li>
  );
}

function Mark({ shape, name }: { readonly shape: string; readonly name: string }): VNode {
  return (
    <span class="named">
      <span class={`swatch ${shape}`} />
      {name}
    </span>
  );
}

function DiaryEntries({ track: { diary, points } }: Pick<View, 'track'>): VNode {
  return (
    <>
      {LEG_MODES.map((mode) => {
        const legs = diary?.legs.filter((leg) => leg.mode === mode) ?? [];
        const metres = legs.reduce((sum, leg) => sum + leg.distanceM, 0);
        return (
          legs.length > 0 && (
            <Entry key={mode} value={formatDistance(metres)}>
              <ModeName mode={mode} />
            </Entry>
          )
        );
      })}
      {diary && diary.stays.length > 0 && (
        <Entry value={formatCount(diary.stays.length)}>
          <ModeName mode="stay" />
        </Entry>
      )}
      {points.isOutlier.includes(true) && (
        <Entry>
          <Mark shape="quiet" name="Outlier" />
        </Entry>
      )}
    </>
  );
}

function RuleEntries({ track, look }: Pick<View, 'track' | 'look'>): VNode {
  const counts = look.smoothing === 'after' ? track.counts.smoothed : track.counts.unsmoothed;
  const isClassified = look.table === 'classified';
  return (
    <>
      {RULE_MODES.map((mode) => (
        <Entry key={mode} value={isClassified || mode === 'transit' ? formatCount(counts[mode]) : undefined}>
          <ModeName mode={mode} />
        </Entry>
      ))}
      <Entry value={formatCount(track.counts.activityPoints)}>
        <Mark shape="ring" name="Activity point" />
      </Entry>
      {isClassified && (
        <Entry value={formatCount(counts.dropped)}>
          <Mark shape="quiet" name="Dropped" />
        </Entry>
      )}
    </>
  );
}

/** What the colours mean, with the distance of each mode for the diary and its points for the rules. */
export function Legend({ view: { track, look } }: { readonly view: View }): VNode {
  return (
    <ul class="track-legend" aria-label="Legend">
      {look.table === 'diary' ? <DiaryEntries track={track} /> : <RuleEntries track={track} look={look} />}
    </ul>
  );
}
