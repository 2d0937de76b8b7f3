import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { MotionEvaluation } from '../../server/http/schemas/motion-models.ts';
import { ConfusionMatrix } from '../charts/confusion-matrix.tsx';
import { countOf, formatPercent } from '../format.ts';
import type { Watched } from '../state/use-operation.ts';
import { Fairness } from '../ui/fairness.tsx';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Figures, Section } from '../ui/sheet.tsx';
import { ActivityName } from './activity-name.tsx';

function Scores({ evaluation }: { readonly evaluation: MotionEvaluation }): VNode {
  const { model, design, windows, participants, participantsSeen, activities, confusion, coverage } = evaluation;
  // A named model's last notice says whom it has learned from. Unless it names them, the verdict has said it all.
  const notices = model !== null && !participantsSeen ? evaluation.notices.slice(0, -1) : evaluation.notices;
  // Classes go by number, since a label may be any text, even the name of a property that every object has.
  const classes = activities.map((_, index) => String(index));
  const counts = Object.fromEntries(confusion.map((row, truth) => [truth, Object.fromEntries(row.entries())]));
  return (
    <Section
      title={model === null ? 'Score of models trained here' : `Score of “${model}”`}
      lead={`On ${countOf(windows, 'labelled window')} of ${countOf(participants, 'participant')}, with the preset “${design.recipe.preset}” and the learner “${design.learner.kind}”.`}
    >
      <Fairness {...evaluation} notices={notices}>
        {model !== null && (
          <small class="muted">
            The shipped model learned from MotionSense. On those data its score is no test on unseen people.
          </small>
        )}
      </Fairness>
      <Figures
        figures={[
          ['Accuracy', formatPercent(evaluation.accuracy)],
          ['Macro-F1', formatPercent(evaluation.macroF1)],
          ['Samples that filled a window', coverage === null ? '–' : formatPercent(coverage)],
        ]}
      />
      <ConfusionMatrix
        caption="Confusion matrix: labelled windows, and their share of each row"
        classes={classes}
        counts={counts}
        nameOf={(index): VNode => <ActivityName activity={activities[Number(index)].activity} />}
      />
    </Section>
  );
}

/** Comes into view by itself, since the buttons that ask for it may be the last thing on the screen. */
export function MotionScores({ scoring }: { readonly scoring: Watched<MotionEvaluation> }): VNode | null {
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => void place.current?.scrollIntoView({ block: 'nearest' }), [scoring.operation?.status]);
  if (scoring.operation === null) return null;
  return (
    <div ref={place}>
      {scoring.result ? (
        <Scores evaluation={scoring.result} />
      ) : (
        <Section title="Score">
          <OperationStatus of={scoring} />
        </Section>
      )}
    </div>
  );
}
