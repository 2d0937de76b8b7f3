import type { VNode } from 'preact';
import type { SpeedClustering, SpeedGroup } from '../../server/http/schemas/clusters.ts';
import { formatCount, formatPercent } from '../format.ts';
import { AnalysePrompt } from '../ui/analyse-prompt.tsx';
import { Segments } from '../ui/segments.tsx';
import { Section } from '../ui/sheet.tsx';
import { Swatch } from '../ui/swatch.tsx';
import { Table } from '../ui/table.tsx';
import { SampledSpeeds } from './sampled-speeds.tsx';
import { clusterColour, SpeedPlot } from './speed-plot.tsx';
import type { LatestRules, TabProps } from './tab-props.ts';

/** As many as method.css has colours. */
const MAX_K = 8;

const SCALES = [
  { value: 'raw', label: 'Own units', hint: 'Ground speed has the wider range, and so weighs most.' },
  { value: 'standardised', label: 'Standardised', hint: 'Each speed is divided by its standard deviation.' },
];

interface ChoiceProps {
  readonly clusterings: readonly SpeedClustering[];
  readonly chosen: SpeedClustering;
  readonly onChoose: (k: number) => void;
}

function SilhouetteChoice({ clusterings, chosen, onChoose }: ChoiceProps): VNode {
  return (
    <fieldset class="silhouettes">
      <legend>Silhouette by number of clusters</legend>
      {clusterings.map(({ k, silhouette }) => (
        <label key={k} class="choice">
          <input type="radio" name="k" checked={k === chosen.k} onChange={(): void => onChoose(k)} />
          <span>k = {k}</span>
          <span class="silhouette-bar" style={{ width: formatPercent(Math.max(silhouette ?? 0, 0)) }} />
          <span>{silhouette?.toFixed(3) ?? '–'}</span>
        </label>
      ))}
      <small class="muted">
        From −1 to 1: how much nearer points are to their own cluster than to the next. Choose a row to see its
        clusters.
      </small>
    </fieldset>
  );
}

function ClusterTable({ clustering, hasSteps }: { clustering: SpeedClustering; hasSteps: boolean }): VNode {
  const numbers = ['Points', 'Walking by the rules', 'Centre (m/s)', ...(hasSteps ? ['Centre (steps/s)'] : [])];
  const rows = clustering.clusters.map(({ points, walkingShare, centroid }, index) => [
    <span key="name" class="named">
      <Swatch colour={clusterColour(index)} />
      {index + 1}
    </span>,
    formatCount(points),
    formatPercent(walkingShare),
    centroid.speed_distance?.toFixed(2),
    centroid.speed_step?.toFixed(2),
  ]);
  return <Table label="Clusters" headers={['Cluster', ...numbers]} numbers={numbers} rows={rows} />;
}

function Clusters({ group, rules, address, navigate }: TabProps & { group: SpeedGroup; rules: LatestRules }): VNode {
  const { clusterings, isWalking } = group;
  const chosen = clusterings.find(({ k }) => String(k) === address.k) ?? clusterings[0];
  const walkingShare = isWalking.filter(Boolean).length / isWalking.length;
  return (
    <div class="cluster-columns">
      <div class="method-stack">
        <SpeedPlot group={group} clustering={chosen} thresholds={rules.parameters} />
        <ClusterTable clustering={chosen} hasSteps={group.hasSteps} />
      </div>
      <div class="method-stack">
        <SilhouetteChoice
          clusterings={clusterings}
          chosen={chosen}
          onChoose={(k): void => navigate({ k: String(k) }, 'replace')}
        />
        <p>
          Give each cluster its commoner mode, and <strong>{formatPercent(chosen.agreement)}</strong> of the points
          agree with the rules.{' '}
          <span class="muted">
            One cluster of all points would reach {formatPercent(Math.max(walkingShare, 1 - walkingShare))}.
          </span>
        </p>
      </div>
    </div>
  );
}

export function ClustersTab(props: TabProps): VNode {
  const { address, navigate } = props;
  const { rules } = props.latest;
  const isStandardised = address.scale === 'standardised';
  // With one speed, scaling changes nothing.
  const hasSteps = rules !== null && rules.funnel.participantsWithoutSteps < rules.funnel.participants;
  const scale = (
    <Segments
      label="Scale of the speeds"
      segments={SCALES}
      chosen={isStandardised ? 'standardised' : 'raw'}
      onChoose={(value): void => navigate({ scale: value })}
    />
  );
  return (
    <Section
      title="k-means beside the rules"
      lead="Numbered rings mark the centres. The line is the boundary of the rules."
      actions={hasSteps && scale}
    >
      {rules === null ? (
        <AnalysePrompt method="rules" {...props} />
      ) : (
        <SampledSpeeds {...props} request={{ maxK: MAX_K, isStandardised }}>
          {(group): VNode => <Clusters {...props} group={group} rules={rules} />}
        </SampledSpeeds>
      )}
    </Section>
  );
}
