import type { VNode } from 'preact';
import type { ActivityTimeline } from '../../server/http/schemas/motion-view.ts';
import type { Navigate } from '../state/use-address.ts';
import { Link } from '../ui/link.tsx';

interface Props {
  readonly participant: string;
  readonly stretches: ActivityTimeline['stretches'];
  readonly cursorMs: number | null;
  readonly navigate: Navigate;
}

/** Leads to the samples at the cursor, or else at the first of the activities. */
export function MotionLink({ participant, stretches, cursorMs, navigate }: Props): VNode {
  const at = String(Math.round(cursorMs ?? stretches[0].startMs));
  return (
    <Link to={{ page: 'motion', participant, at }} navigate={navigate} class="button">
      Show motion
    </Link>
  );
}
