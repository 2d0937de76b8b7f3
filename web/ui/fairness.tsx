import type { ComponentChildren, VNode } from 'preact';
import { countOf, formatCount } from '../format.ts';
import { Notices } from './message.tsx';

interface Props {
  /** Null if models were trained on the spot. */
  readonly model: string | null;
  readonly folds: readonly unknown[];
  readonly participants: number;
  /** Null if that is not known. */
  readonly participantsSeen: number | null;
  readonly notices: readonly string[];
  readonly children?: ComponentChildren;
}

function wordsOf({ model, folds, participants, participantsSeen }: Props): readonly [verdict: string, reason: string] {
  if (participantsSeen === null) {
    return [
      'Possibly seen participants.',
      'This model keeps no record of whom it learned from. If they are in this dataset, the score is too high.',
    ];
  }
  if (participantsSeen > 0) {
    return [
      'Seen participants.',
      `Labels of ${formatCount(participantsSeen)} of the ${countOf(participants, 'participant')} were used in training.`,
    ];
  }
  return [
    'Unseen participants.',
    model === null
      ? `In each of ${countOf(folds.length, 'fold')}, a model was scored on participants whom its training left out.`
      : 'Its training here used none of them.',
  ];
}

/** Whether a score can be expected of new people. */
export function Fairness(props: Props): VNode {
  const [verdict, reason] = wordsOf(props);
  return (
    <div class="note" role="status">
      <p>
        <strong>{verdict}</strong> {reason}
      </p>
      <Notices notices={props.notices} />
      {props.children}
    </div>
  );
}
