import type { VNode } from 'preact';
import { Notices } from '../ui/message.tsx';
import { withLabels } from './wording.ts';

const STALE = 'Points have been imported since this run, and are not in its results.';

/** What a run adapted or warns of. */
export function RunNotices({ notices, isStale }: { notices: readonly string[]; isStale?: boolean }): VNode | null {
  const all = [...(isStale ? [STALE] : []), ...notices.map(withLabels)];
  if (all.length === 0) return null;
  return (
    <div class="note">
      <Notices notices={all} />
    </div>
  );
}
