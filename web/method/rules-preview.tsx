import type { VNode } from 'preact';
import type { Outcome, RulesPreview } from '../../server/http/schemas/previews.ts';
import { countOf, formatCount } from '../format.ts';
import { ModeName, Swatch } from '../ui/swatch.tsx';
import { BeforeAfter } from './before-after.tsx';
import { ChangeMap } from './change-map.tsx';

const OUTCOME_WORDS: Readonly<Record<Outcome, string>> = {
  dropped: 'dropped',
  walking: 'walking',
  transit: 'transit',
  activityPoint: 'activity point',
};

function OutcomeSwatch({ outcome }: { readonly outcome: Outcome }): VNode {
  return outcome === 'activityPoint' ? (
    <span class="swatch ring" />
  ) : (
    <Swatch colour={outcome === 'dropped' ? 'text' : outcome} />
  );
}

export function RulesComparison({
  preview,
}: {
  readonly preview: RulesPreview & { readonly participant: string };
}): VNode {
  const { before, after, changes } = preview;
  const changed = changes.reduce((sum, { points }) => sum + points, 0);
  return (
    <div class="preview-columns">
      <div class="method-stack">
        <p role="status">
          {changed === 0 ? (
            `None of ${countOf(after.points, 'point')} would change.`
          ) : (
            <>
              <strong>{formatCount(changed)}</strong> of {countOf(after.points, 'point')} would change:
            </>
          )}
        </p>
        {changed > 0 && (
          <ul class="outcome-changes">
            {changes.map(({ from, to, points }) => (
              <li key={`${from} ${to}`}>
                <OutcomeSwatch outcome={to} />
                {formatCount(points)} from {OUTCOME_WORDS[from]} to {OUTCOME_WORDS[to]}
              </li>
            ))}
          </ul>
        )}
        <BeforeAfter
          subject="Points"
          rows={[
            ['Classified', before.classified, after.classified],
            [<ModeName key="walking" mode="walking" />, before.walking, after.walking],
            [<ModeName key="transit" mode="transit" />, before.transit, after.transit],
            ['Activity points', before.activityPoints, after.activityPoints],
            ['Cleaned', before.cleaned, after.cleaned],
          ]}
        />
      </div>
      <ChangeMap preview={preview} />
    </div>
  );
}
