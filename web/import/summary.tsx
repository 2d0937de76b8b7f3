import type { VNode } from 'preact';
import { countOf, formatCount } from '../format.ts';
import type { Navigate } from '../state/use-address.ts';
import { Notices } from '../ui/message.tsx';
import { Figures, Section } from '../ui/sheet.tsx';
import { type FlowAt, setFlow } from './flow.ts';
import { inPageWords } from './wording.ts';

export function Summary({
  flow: { dataset, result },
  navigate,
}: {
  readonly flow: FlowAt<'done'>;
  readonly navigate: Navigate;
}): VNode {
  const notices = result.notices.map(inPageWords);
  const warning = result.isAnalysed ? undefined : notices.shift();
  const close = (): void => setFlow({ step: 'choose' });

  function showMap(): void {
    navigate({ page: 'map', dataset, participant: result.firstParticipant, day: null });
    close();
  }

  return (
    <Section
      title={`Imported ${countOf(result.files, 'file')} into “${dataset}”`}
      lead={`Days and clock times follow ${result.timeZone}.`}
    >
      {warning && (
        <p class="import-warning" role="alert">
          {warning}
        </p>
      )}
      <Figures
        figures={[
          ['Points added', formatCount(result.pointsAdded)],
          ['Participants', formatCount(result.participants)],
          ['Repeats dropped', formatCount(result.repeats)],
          ['Rejected rows', formatCount(result.rejects)],
        ]}
      />
      {notices.length > 0 && <Notices notices={notices} />}
      <div class="row">
        <button type="button" class="button primary" onClick={showMap}>
          Show the first participant’s map
        </button>
        <button type="button" class="button" onClick={close}>
          Import more
        </button>
      </div>
    </Section>
  );
}
