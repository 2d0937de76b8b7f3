import type { VNode } from 'preact';
import { Swatch } from '../ui/swatch.tsx';
import { activityColour } from './activities.ts';

export function ActivityName({ activity }: { readonly activity: string }): VNode {
  return (
    <span class="named activity-name" title={activity}>
      <Swatch colour={activityColour(activity)} />
      <span>{activity}</span>
    </span>
  );
}
