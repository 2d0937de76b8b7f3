import type { VNode } from 'preact';
import type { Evaluation, LabelSources, ModelList, TrainingSummary } from '../../server/http/schemas/models.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import type { Navigate } from '../state/use-address.ts';
import { type Requested, useRequest } from '../state/use-request.ts';
import type { Run } from '../state/use-run.ts';
import { Link } from '../ui/link.tsx';
import { Loaded, Section } from '../ui/sheet.tsx';
import { ModelListSection } from './model-list.tsx';
import { ScoreSection } from './score-section.tsx';
import { Scores } from './scores.tsx';
import type { TabProps } from './tab-props.ts';
import { TrainSection } from './train-section.tsx';

interface Props extends TabProps {
  readonly models: Requested<ModelList>;
  readonly training: Run<TrainingSummary>;
  readonly scoring: Run<Evaluation>;
}

function NoLabels({ navigate }: { readonly navigate: Navigate }): VNode {
  return (
    <Section
      title="This dataset has no labels"
      lead="Training and scoring need the true mode of some points. There are two ways to give it."
    >
      <ul class="label-advice">
        <li>
          <Link to={{ page: 'map' }} navigate={navigate}>
            Correct legs on the map
          </Link>
          . Each corrected leg labels its points. Training needs two modes or more.
        </li>
        <li>
          <Link to={{ page: 'import' }} navigate={navigate}>
            Import files with a column of true modes
          </Link>
          , such as walk, bike, bus, car and rail, and choose it as the label.
        </li>
      </ul>
    </Section>
  );
}

export function ModelsTab(props: Props): VNode {
  const { dataset, navigate, training, scoring } = props;
  const sources = useRequest(
    (signal) => getJson<LabelSources>(datasetUrl(dataset.name, 'label-sources'), signal),
    [dataset],
  );
  const models = props.models.value?.models ?? [];
  return (
    <>
      <Loaded request={sources}>
        {({ hasLabelColumn, correctedParticipants }): VNode =>
          hasLabelColumn || correctedParticipants > 0 ? (
            <div class="columns">
              <ScoreSection {...props} models={models} />
              <TrainSection suggestedName={`${dataset.name} model`} models={models} training={training} />
            </div>
          ) : (
            <NoLabels navigate={navigate} />
          )
        }
      </Loaded>
      {scoring.result && <Scores evaluation={scoring.result} />}
      <ModelListSection {...props} />
    </>
  );
}
