import type { VNode } from 'preact';
import type { Evaluation } from '../../server/http/schemas/models.ts';
import { ConfusionMatrix } from '../charts/confusion-matrix.tsx';
import { countOf, formatPercent } from '../format.ts';
import { LEG_MODES, type LegMode } from '../modes.ts';
import { Fairness } from '../ui/fairness.tsx';
import { Figures, Section } from '../ui/sheet.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { Table } from '../ui/table.tsx';

const COMPARED = ['Model', 'Speed bins', 'Rules'];

export function Scores({ evaluation }: { readonly evaluation: Evaluation }): VNode {
  const { model, points, participants, accuracy, accuracyByDistance, macroF1, speedBins, rules } = evaluation;
  const percent = (share: number | null): string => (share === null ? '–' : formatPercent(share));
  return (
    <Section
      title={model === null ? 'Score of models trained here' : `Score of “${model}”`}
      lead={`On ${countOf(points, 'labelled point')} of ${countOf(participants, 'participant')}, with the diary’s default thresholds.`}
    >
      <Fairness {...evaluation}>
        <small class="muted">
          The shipped model learned from MobilityNet, the Helsinki data and the simulator behind the demo, and every
          trained model holds a share of it. On those data no score is a test on unseen data.
        </small>
      </Fairness>
      <div class="score-columns">
        <ConfusionMatrix<LegMode>
          caption="Confusion matrix: labelled points, and their share of each row"
          classes={LEG_MODES}
          counts={evaluation.confusion}
          nameOf={(mode): VNode => <ModeName mode={mode} />}
        />
        <div class="method-stack">
          <Figures
            figures={[
              ['Accuracy', percent(accuracy)],
              ['By distance', percent(accuracyByDistance)],
              ['Macro-F1', percent(macroF1)],
            ]}
          />
          <Table
            label="Accuracy beside simpler methods"
            headers={['Accuracy', ...COMPARED]}
            numbers={COMPARED}
            rows={[
              ['Five modes', percent(accuracy), percent(speedBins.accuracy), '–'],
              [
                'Walk, bike or vehicle',
                percent(evaluation.walkBikeVehicle.accuracy),
                percent(speedBins.walkBikeVehicle.accuracy),
                '–',
              ],
              [
                'Walking or not',
                percent(evaluation.walkingOrNot.accuracy),
                percent(speedBins.walkingOrNot.accuracy),
                percent(rules.accuracy),
              ],
            ]}
          />
          <small class="muted">
            Recall is how much of a true mode was found; precision is how much of a detected mode was true. A point in a
            stay counts as walk. Speed bins guess from mean speed alone.
          </small>
        </div>
      </div>
    </Section>
  );
}
