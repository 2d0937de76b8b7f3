import type { VNode } from 'preact';
import type { ActivityTimeline, StreamOutline } from '../../server/http/schemas/motion-view.ts';
import { formatDuration } from '../format.ts';
import { Section } from '../ui/sheet.tsx';
import { Table } from '../ui/table.tsx';
import { activityColour } from './activities.ts';
import { ActivityName } from './activity-name.tsx';

interface Props {
  readonly predicted: ActivityTimeline['totals'];
  readonly labels: StreamOutline['labels'];
  readonly isMain: boolean;
}

export function TimeSection({ predicted, labels, isMain }: Props): VNode {
  const [predictedS, trueS] = [predicted, labels].map(
    (totals) => new Map(totals.map(({ activity, durationS }) => [activity, durationS])),
  );
  const columns = Object.entries({ Predicted: predictedS, True: trueS }).filter(([, seconds]) => seconds.size > 0);
  const longestS = (activity: string): number => Math.max(predictedS.get(activity) ?? 0, trueS.get(activity) ?? 0);
  const activities = [...new Set([...predictedS.keys(), ...trueS.keys()])].sort((a, b) => longestS(b) - longestS(a));
  const names = columns.map(([name]) => name);

  function cell(activity: string, seconds: number | undefined): VNode {
    const share = (seconds ?? 0) / (longestS(activities[0]) || 1);
    return (
      <span class="activity-time">
        <span>{seconds === undefined ? '–' : formatDuration(seconds)}</span>
        <span>
          <span style={{ width: `${100 * share}%`, background: `var(--${activityColour(activity)})` }} />
        </span>
      </span>
    );
  }
  return (
    <Section
      title="Time in each activity"
      lead={
        !isMain &&
        predicted.length > 0 &&
        'The predictions are the participant’s, from the accelerometer that suits the model best.'
      }
    >
      {activities.length === 0 ? (
        <p class="placeholder">This stream has no labels, and no predicted activities.</p>
      ) : (
        <Table
          label="Time by activity"
          headers={['Activity', ...names]}
          rows={activities.map((activity) => [
            <ActivityName key={activity} activity={activity} />,
            ...columns.map(([, seconds]) => cell(activity, seconds.get(activity))),
          ])}
        />
      )}
    </Section>
  );
}
