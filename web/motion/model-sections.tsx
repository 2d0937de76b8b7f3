import type { VNode } from 'preact';
import type { MotionEvaluation, MotionModelList } from '../../server/http/schemas/motion-models.ts';
import type { LatestRuns } from '../../server/http/schemas/runs.ts';
import { apiUrl, datasetUrl, getJson } from '../api/client.ts';
import type { PageProps } from '../state/page-props.ts';
import { useOperation } from '../state/use-operation.ts';
import { useRequest } from '../state/use-request.ts';
import { Loaded } from '../ui/sheet.tsx';
import { MotionScores } from './motion-scores.tsx';
import { PredictSection } from './predict-section.tsx';
import { TrainSection } from './train-section.tsx';

/** These are about the whole dataset, whoever is shown above them. */
export function ModelSections(props: PageProps): VNode {
  const { dataset, navigate } = props;
  const request = useRequest(
    (signal) =>
      Promise.all([
        getJson<MotionModelList>(apiUrl('motion-models'), signal),
        getJson<LatestRuns>(datasetUrl(dataset.name, 'runs/latest'), signal),
      ]),
    [dataset],
  );
  const scoring = useOperation<MotionEvaluation>(dataset.name);

  function onTrained(model: string): void {
    navigate({ model }, 'replace');
    request.reload();
  }
  return (
    <Loaded request={request}>
      {([{ models }, { activities }]): VNode => (
        <>
          <div class="columns">
            <PredictSection {...props} models={models} standing={activities} scoring={scoring} />
            <TrainSection dataset={dataset} models={models} scoring={scoring} onTrained={onTrained} />
          </div>
          <MotionScores scoring={scoring} />
        </>
      )}
    </Loaded>
  );
}
