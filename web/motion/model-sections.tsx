import type { VNode } from 'preact';
import type {
  MotionEvaluation,
  MotionModelList,
  MotionTrainingSummary,
} from '../../server/http/schemas/motion-models.ts';
import type { LatestRuns } from '../../server/http/schemas/runs.ts';
import { apiUrl, datasetUrl, getJson } from '../api/client.ts';
import type { PageProps } from '../state/page-props.ts';
import { useRequest } from '../state/use-request.ts';
import { useRun, useUnderWay } from '../state/use-run.ts';
import { Loaded } from '../ui/sheet.tsx';
import { MotionScores } from './motion-scores.tsx';
import { PredictSection } from './predict-section.tsx';
import { TrainSection } from './train-section.tsx';

/** These are about the whole dataset, whoever is shown above them. */
export function ModelSections(props: PageProps): VNode {
  const { dataset, navigate, reloadDatasets } = props;
  const request = useRequest(
    (signal) =>
      Promise.all([
        getJson<MotionModelList>(apiUrl('motion-models'), signal),
        getJson<LatestRuns>(datasetUrl(dataset.name, 'runs/latest'), signal),
      ]),
    [dataset],
  );
  const underWay = useUnderWay(dataset.name);
  const run = useRun(dataset.name, 'runActivities', underWay, reloadDatasets);
  const scoring = useRun<MotionEvaluation>(dataset.name, 'evaluateMotionModel', underWay);
  const training = useRun<MotionTrainingSummary>(dataset.name, 'trainMotionModel', underWay, ({ model }) => {
    navigate({ model }, 'replace');
    request.reload();
  });
  return (
    <Loaded request={request}>
      {([{ models }, { activities }]): VNode => (
        <>
          <div class="columns">
            <PredictSection {...props} models={models} standing={activities} run={run} scoring={scoring} />
            <TrainSection dataset={dataset} models={models} scoring={scoring} training={training} />
          </div>
          <MotionScores scoring={scoring} />
        </>
      )}
    </Loaded>
  );
}
