import type { VNode } from 'preact';
import type { Evaluation, ModelList, TrainingSummary } from '../../server/http/schemas/models.ts';
import type { ParameterList } from '../../server/http/schemas/parameters.ts';
import type { LatestRuns } from '../../server/http/schemas/runs.ts';
import { apiUrl, datasetUrl, getJson } from '../api/client.ts';
import { useCanManage } from '../state/can-manage.ts';
import type { PageProps } from '../state/page-props.ts';
import { choiceOf } from '../state/use-address.ts';
import { useRequest } from '../state/use-request.ts';
import { useRun, useUnderWay } from '../state/use-run.ts';
import { Link } from '../ui/link.tsx';
import { Loaded, Sheet } from '../ui/sheet.tsx';
import { ClustersTab } from './clusters-tab.tsx';
import { AppliedDiaryTab, DiaryTab } from './diary-tab.tsx';
import { FunnelTab } from './funnel-tab.tsx';
import { ModelsTab } from './models-tab.tsx';
import { RulesTab } from './rules-tab.tsx';
import type { TabProps } from './tab-props.ts';

const TABS = {
  funnel: [
    'Funnel',
    'The rules filter each track, call every point walking or transit, and keep the journeys and where they begin.',
  ],
  rules: ['Rules', 'Two speeds decide the mode of a point: steps a second, and metres a second over the ground.'],
  clusters: [
    'Clusters',
    'k-means groups the same speeds without knowing the rules. Where it agrees, the boundary follows the data.',
  ],
  diary: ['Diary', 'The diary cuts each track into stays and trips, and a model gives each leg one of five modes.'],
  models: [
    'Models',
    'With true modes for some points, you can measure how well modes are detected, and train a model of your own.',
  ],
} as const;
const TAB_NAMES = Object.keys(TABS) as (keyof typeof TABS)[];

export function MethodPage(props: PageProps): VNode {
  const { dataset, address, navigate, reloadDatasets } = props;
  const canManage = useCanManage();
  const tabNames = TAB_NAMES.filter((name) => canManage || name !== 'models');
  const tab = choiceOf(address.tab, tabNames);
  const method = useRequest(
    async (signal) => {
      const [specs, latest] = await Promise.all([
        getJson<ParameterList>(apiUrl('parameters'), signal),
        getJson<LatestRuns>(datasetUrl(dataset.name, 'runs/latest'), signal),
      ]);
      return { specs, latest };
    },
    [dataset],
  );
  const models = useRequest(
    async (signal): Promise<ModelList> => (canManage ? getJson(apiUrl('models'), signal) : { models: [] }),
    [],
  );

  // Kept here, so that their progress and results outlast a change of tab.
  const underWay = useUnderWay(dataset.name);
  const rulesRun = useRun(dataset.name, 'runRules', underWay, reloadDatasets);
  const diaryRun = useRun(dataset.name, 'runDiary', underWay, reloadDatasets);
  const training = useRun<TrainingSummary>(dataset.name, 'trainModel', underWay, models.reload);
  const scoring = useRun<Evaluation>(dataset.name, 'evaluateModel', underWay);

  function content(shared: TabProps): VNode {
    if (tab === 'funnel') return <FunnelTab {...shared} run={rulesRun} />;
    if (tab === 'rules') return <RulesTab {...shared} run={rulesRun} />;
    if (tab === 'clusters') return <ClustersTab {...shared} />;
    if (!canManage) return <AppliedDiaryTab {...shared} />;
    if (tab === 'diary') return <DiaryTab {...shared} run={diaryRun} models={models} />;
    return <ModelsTab {...shared} models={models} training={training} scoring={scoring} />;
  }

  const tabs = (
    <nav class="method-tabs" aria-label="Parts of the method">
      {tabNames.map((name) => (
        <Link key={name} to={{ tab: name }} navigate={navigate} isCurrent={name === tab}>
          {TABS[name][0]}
        </Link>
      ))}
    </nav>
  );
  return (
    <Sheet title="Method" lead={TABS[tab][1]} actions={tabs}>
      <Loaded request={method}>{(loaded): VNode => content({ ...props, ...loaded })}</Loaded>
    </Sheet>
  );
}
