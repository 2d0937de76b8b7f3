import type { VNode } from 'preact';
import { formatDate, formatMinute } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { AnalysePrompt } from '../ui/analyse-prompt.tsx';
import { Notices } from '../ui/message.tsx';
import { OperationStatus } from '../ui/operation-status.tsx';
import { Loaded, Section, Sheet } from '../ui/sheet.tsx';
import { CohortMap } from './cohort-map.tsx';
import { CoverageTable } from './coverage-table.tsx';
import { Headline, ModalSplit } from './modal-split.tsx';
import { TripsByHour } from './trips-by-hour.tsx';
import { useCohort } from './use-cohort.ts';

function AnalysedCohort(props: PageProps): VNode {
  const { name, timeZone } = props.dataset;
  const { request, build, isBusy, update } = useCohort(props.dataset);
  const status = (text: string, action: string): VNode => (
    <>
      <p>{text}</p>
      <OperationStatus of={build} />
      {!isBusy && (
        <button type="button" class="button" onClick={update}>
          {action}
        </button>
      )}
    </>
  );
  return (
    <Loaded request={request}>
      {({ aggregates, isCurrent, notices }): VNode =>
        aggregates === null ? (
          <div class="placeholder cohort-first-build">
            {status(`The tracks of “${name}” are added up once, and kept for next time.`, 'Add them up')}
          </div>
        ) : (
          <>
            {!isCurrent && (
              <div class="cohort-stale">
                {status(
                  `There are newer results than these, which are of ${formatDate(aggregates.builtAtMs, timeZone)}, ${formatMinute(aggregates.builtAtMs, timeZone)}.`,
                  'Update',
                )}
              </div>
            )}
            {notices.length > 0 && <Notices notices={notices} />}
            <CohortMap {...props} aggregates={aggregates} />
            <Section title="In all">
              <Headline aggregates={aggregates} />
            </Section>
            <div class="columns">
              <ModalSplit modes={aggregates.modes} />
              <TripsByHour modes={aggregates.modes} timeZone={timeZone} />
            </div>
            <CoverageTable {...props} builtAtMs={aggregates.builtAtMs} />
          </>
        )
      }
    </Loaded>
  );
}

export function CohortPage(props: PageProps): VNode {
  return (
    <Sheet title="Cohort">
      {props.dataset.hasDiaries ? <AnalysedCohort {...props} /> : <AnalysePrompt method="diary" {...props} />}
    </Sheet>
  );
}
