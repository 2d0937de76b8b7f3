import type { VNode } from 'preact';
import { inPageWords } from '../api/remedies.ts';
import { countOf, formatCount } from '../format.ts';
import type { Navigate } from '../state/use-address.ts';
import { Notices } from '../ui/message.tsx';
import { Figures, Section } from '../ui/sheet.tsx';
import { type FlowAt, setFlow } from './flow.ts';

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

  const isMotion = 'samplesAdded' in result;

  function showFirst(): void {
    navigate({ page: isMotion ? 'motion' : 'map', dataset, participant: result.firstParticipant, day: null });
    close();
  }

  return (
    <Section
      title={`Imported ${countOf(result.files, 'file')} into “${dataset}”`}
      lead={!isMotion && `Days and clock times follow ${result.timeZone}.`}
    >
      {warning && (
        <p class="import-warning" role="alert">
          {warning}
        </p>
      )}
      <Figures
        figures={[
          isMotion
            ? ['Samples added', formatCount(result.samplesAdded)]
            : ['Points added', formatCount(result.pointsAdded)],
          ['Participants', formatCount(result.participants)],
          ['Repeats dropped', formatCount(result.repeats)],
          ['Rejected rows', formatCount(result.rejects)],
        ]}
      />
      {notices.length > 0 && <Notices notices={notices} />}
      <div class="row">
        <button type="button" class="button primary" onClick={showFirst}>
          Show the first participant’s {isMotion ? 'motion' : 'map'}
        </button>
        <button type="button" class="button" onClick={close}>
          Import more
        </button>
      </div>
    </Section>
  );
}
