import type { VNode } from 'preact';
import { formatCount, formatPercent } from '../format.ts';
import { useCanManage } from '../state/can-manage.ts';
import type { Run } from '../state/use-run.ts';
import { AnalysePrompt } from '../ui/analyse-prompt.tsx';
import { Link } from '../ui/link.tsx';
import { Figures, Section } from '../ui/sheet.tsx';
import { type Stage, stagesOf } from './funnel-steps.ts';
import { RunHistory } from './run-history.tsx';
import { RunNotices } from './run-notices.tsx';
import { RunStatus } from './run-status.tsx';
import type { LatestRules, TabProps } from './tab-props.ts';

function StageRow({ stage, before, all }: { stage: Stage; before: number; all: number }): VNode {
  const { name, explanation, kept, losses } = stage;
  const share = (points: number): number => points / Math.max(all, 1);
  return (
    <li>
      <div>
        <h4>{name}</h4>
        <p class="muted">{explanation}</p>
      </div>
      <div>
        <p>
          <strong>{formatCount(kept)}</strong> <span class="muted">{formatPercent(share(kept))}</span>
        </p>
        <div class="funnel-bar">
          <span style={{ width: formatPercent(share(kept), 2) }} />
          <span style={{ width: formatPercent(share(before - kept), 2) }} />
        </div>
        <ul>
          {losses.map(({ cause, points }) => (
            <li key={cause}>
              −{formatCount(points)} <span class="muted">{cause}</span>
            </li>
          ))}
        </ul>
      </div>
    </li>
  );
}

function FunnelChart({ rules }: { readonly rules: LatestRules }): VNode {
  const { participants, points, classified, walking, transit, activityPoints } = rules.funnel;
  const ofClassified = (part: number): string => (classified === 0 ? '–' : formatPercent(part / classified));
  const stages = stagesOf(rules);
  return (
    <>
      <Figures
        figures={[
          ['Participants', formatCount(participants)],
          ['Classified points', formatCount(classified)],
          ['Walking or still', ofClassified(walking)],
          ['Transit', ofClassified(transit)],
          ['Activity points', formatCount(activityPoints)],
        ]}
      />
      <ol class="funnel">
        {stages.map((stage, index) => (
          <StageRow key={stage.name} stage={stage} before={stages[index - 1]?.kept ?? points} all={points} />
        ))}
      </ol>
    </>
  );
}

export function FunnelTab(props: TabProps & { readonly run: Run }): VNode {
  const { latest, navigate, run } = props;
  const { rules } = latest;
  const canManage = useCanManage();
  const actions = rules && (
    <>
      {canManage && rules.isStale && !run.isRunning && (
        <button type="button" class="button primary" onClick={(): void => run.apply(rules.parameters)}>
          Bring up to date
        </button>
      )}
      <Link class="button" to={{ tab: 'rules' }} navigate={navigate}>
        {canManage ? 'Change thresholds' : 'Try thresholds'}
      </Link>
    </>
  );
  return (
    <>
      <Section title="What each step keeps" actions={actions}>
        <RunStatus of={run} />
        {rules && <RunNotices {...rules} />}
        {rules ? <FunnelChart rules={rules} /> : !run.isRunning && <AnalysePrompt method="rules" {...props} />}
      </Section>
      {canManage && <RunHistory {...props} />}
    </>
  );
}
