import type { VNode } from 'preact';
import type { ModelList } from '../../server/http/schemas/models.ts';
import type { DiaryPreview } from '../../server/http/schemas/previews.ts';
import type { DiaryCounts } from '../../server/http/schemas/runs.ts';
import { formatCount } from '../format.ts';
import { LEG_MODES } from '../modes.ts';
import type { Requested } from '../state/use-request.ts';
import type { Run } from '../state/use-run.ts';
import { Figures, Section } from '../ui/sheet.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { Table } from '../ui/table.tsx';
import { BeforeAfter, type Comparison } from './before-after.tsx';
import { draftOf } from './draft.ts';
import { PreviewSection } from './preview-section.tsx';
import { RunNotices } from './run-notices.tsx';
import type { TabProps } from './tab-props.ts';
import { type FieldGroup, ThresholdForm } from './threshold-form.tsx';
import { labelOf } from './wording.ts';

const GROUPS: readonly FieldGroup[] = [
  { title: 'Stays and places', names: ['stayRadius', 'minStay', 'placeRadius'] },
  { title: 'Gaps and outliers', names: ['maxGap', 'maxStayGap', 'keepOutliers'] },
];

const TOTALS: readonly (readonly [string, keyof DiaryCounts])[] = [
  ['Stays', 'stays'],
  ['Places', 'places'],
  ['Trips', 'trips'],
  ['Legs', 'legs'],
  ['Outliers', 'outliers'],
];

function DiaryComparison({ before, after }: DiaryPreview): VNode {
  const legs = LEG_MODES.map(
    (mode): Comparison => [<ModeName key={mode} mode={mode} />, before[`${mode}Legs`], after[`${mode}Legs`]],
  );
  return (
    <div class="preview-columns">
      <BeforeAfter subject="Diary" rows={TOTALS.map(([name, key]) => [name, before[key], after[key]])} />
      <BeforeAfter subject="Legs by detected mode" rows={legs.filter(([, old, next]) => old + next > 0)} />
    </div>
  );
}

function StandingDiaries({ latest: { diary } }: TabProps): VNode {
  return (
    <Section
      title="The diaries as they stand"
      lead="Time within a small circle is a stay, and stays that recur make a place. Between two stays lies a trip, which has a leg for each mode."
    >
      {diary ? (
        <Figures figures={TOTALS.map(([name, key]) => [name, formatCount(diary.counts[key])])} />
      ) : (
        <p class="muted">There are none until thresholds are applied.</p>
      )}
      {diary && <RunNotices {...diary} />}
    </Section>
  );
}

/** For a reader, who cannot try other thresholds: a preview names a model, and models belong to no one dataset. */
export function AppliedDiaryTab(props: TabProps): VNode {
  const { diary } = props.latest;
  const { applied } = draftOf(props.specs.diary, diary?.parameters, {});
  const rows = props.specs.diary.map(({ name, unit }) => {
    const value = applied[name];
    return [labelOf(name), typeof value === 'boolean' ? (value ? 'Yes' : 'No') : `${value} ${unit}`];
  });
  return (
    <div class="columns">
      <StandingDiaries {...props} />
      {diary && (
        <Section title="Thresholds" lead={`Modes were detected by the model “${diary.parameters.model}”.`}>
          <Table label="Thresholds as applied" headers={['Threshold', 'Value']} rows={rows} />
        </Section>
      )}
    </div>
  );
}

export function DiaryTab(props: TabProps & { readonly run: Run; readonly models: Requested<ModelList> }): VNode {
  const { specs, address, navigate, models } = props;
  const { diary } = props.latest;
  const draft = draftOf(specs.diary, diary?.parameters, address);
  const applied = diary?.parameters.model ?? 'default';
  const chosen = address.model ?? applied;
  const usable = models.value?.models.filter(({ modes }) => modes !== null) ?? [];
  const stored = usable.find(({ name }) => name === chosen);
  const isReplaced =
    chosen === applied && diary !== null && stored !== undefined && stored.digest !== diary.parameters.modelDigest;

  const field = (
    <label class="field">
      <span>Model</span>
      <select
        value={chosen}
        onChange={({ currentTarget: { value } }): void =>
          navigate({ model: value === applied ? null : value }, 'replace')
        }
      >
        {stored === undefined && <option value={chosen}>{models.value ? `${chosen} (not available)` : chosen}</option>}
        {usable.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <small>
        {models.error ??
          (isReplaced
            ? 'This model has changed since the diaries were made.'
            : 'It detects the mode of each leg. Your corrections stay.')}
      </small>
    </label>
  );
  return (
    <div class="workbench">
      <ThresholdForm {...props} draft={draft} groups={GROUPS} model={{ chosen, applied, field }} />
      <StandingDiaries {...props} />
      <PreviewSection<DiaryPreview> {...props} method="diary" parameters={{ ...draft.values, model: chosen }}>
        {(preview): VNode => <DiaryComparison {...preview} />}
      </PreviewSection>
    </div>
  );
}
