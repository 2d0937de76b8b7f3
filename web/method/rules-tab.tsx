import type { VNode } from 'preact';
import type { SpeedGroup } from '../../server/http/schemas/clusters.ts';
import type { RuleThresholds } from '../../server/http/schemas/parameters.ts';
import type { RulesPreview } from '../../server/http/schemas/previews.ts';
import type { Run } from '../state/use-run.ts';
import { Section } from '../ui/sheet.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { draftOf } from './draft.ts';
import { PreviewSection } from './preview-section.tsx';
import { RulesComparison } from './rules-preview.tsx';
import { SampledSpeeds } from './sampled-speeds.tsx';
import { SpeedPlot } from './speed-plot.tsx';
import type { TabProps } from './tab-props.ts';
import { type FieldGroup, ThresholdForm } from './threshold-form.tsx';

type Group = FieldGroup & { readonly names: readonly (keyof RuleThresholds)[] };

const WITH_STEPS: Group = {
  title: 'Walking or transit',
  names: ['transitSpeed', 'idleStepSpeed', 'idleTransitSpeed', 'transitStride'],
};
const WITHOUT_STEPS: Group = { title: 'With no step counts', names: ['maxWalkSpeed', 'staticSpeed', 'ignoreSteps'] };
const LATER_GROUPS: readonly Group[] = [
  {
    title: 'Which points count',
    names: ['resample', 'minInterval', 'maxInterval', 'minStepSpeed', 'maxStepSpeed', 'maxSpeed'],
  },
  { title: 'Smoothing and activity points', names: ['smoothingWindow', 'activityDistance', 'keepLastActivity'] },
];

function ruleInWords(limits: RuleThresholds, usesSteps: boolean): string {
  if (!usesSteps)
    return `A point is transit above ${limits.maxWalkSpeed} m/s, and static up to ${limits.staticSpeed} m/s (dotted).`;
  return (
    `A point is transit from ${limits.transitSpeed} m/s on. Below that, it is transit if it moves above ` +
    `${limits.idleTransitSpeed} m/s with idle feet (up to ${limits.idleStepSpeed} steps/s), or covers ${limits.transitStride} m a step or more.`
  );
}

export function RulesTab(props: TabProps & { readonly run: Run }): VNode {
  const { specs, address } = props;
  const { rules } = props.latest;
  const draft = draftOf(specs.rules, rules?.parameters, address);
  const thresholds = draft.values as RuleThresholds;
  const hasNoSteps = rules !== null && rules.funnel.participantsWithoutSteps === rules.funnel.participants;
  const applied = draft.changed.length > 0 ? rules?.parameters : undefined;

  const plot = (group: SpeedGroup): VNode => (
    <>
      <SpeedPlot group={group} thresholds={thresholds} applied={applied} />
      <div class="row plot-legend">
        <ModeName mode="walking" />
        <ModeName mode="transit" />
        <span class="named">
          <span class="boundary-key" />
          Boundary
        </span>
        {applied && (
          <span class="named">
            <span class="boundary-key applied" />
            As last applied
          </span>
        )}
      </div>
      <p>
        {ruleInWords(thresholds, group.hasSteps && !thresholds.ignoreSteps)}{' '}
        <span class="muted">
          Colours are the last run’s, after smoothing, so some points lie across the line. Points in a faded area would
          be dropped.
        </span>
      </p>
    </>
  );
  return (
    <div class="workbench">
      <ThresholdForm
        {...props}
        draft={draft}
        groups={[...(hasNoSteps ? [WITHOUT_STEPS, WITH_STEPS] : [WITH_STEPS, WITHOUT_STEPS]), ...LATER_GROUPS]}
      />
      <Section title="Speeds and the boundary">
        {rules ? (
          <SampledSpeeds {...props} request={{}}>
            {plot}
          </SampledSpeeds>
        ) : (
          <p class="placeholder">Apply the rules once, and the speeds that they measure appear here.</p>
        )}
      </Section>
      <PreviewSection<RulesPreview> {...props} method="rules" parameters={thresholds}>
        {(preview): VNode => <RulesComparison preview={preview} />}
      </PreviewSection>
    </div>
  );
}
