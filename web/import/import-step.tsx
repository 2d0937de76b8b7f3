import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PageProps } from '../state/page-props.ts';
import { useOperation } from '../state/use-operation.ts';
import { ProgressBar } from '../ui/operation-status.tsx';
import { Section } from '../ui/sheet.tsx';
import { CANCELLED, type FlowAt, failImport, setFlow } from './flow.ts';
import { type Step, Steps } from './steps.tsx';

function stepOf(stage: string): Step {
  if (stage.startsWith('Applying the rules')) return 'Rules';
  if (stage.startsWith('Recognising activities')) return 'Activities';
  return stage.startsWith('Making the diaries') ? 'Diaries' : 'Import';
}

type Props = Pick<PageProps, 'navigate' | 'reloadDatasets'> & { readonly flow: FlowAt<'import'> };

/** Follows an import and its analysis to their end. */
export function ImportStep({ flow: { dataset, operation: started, staged }, navigate, reloadDatasets }: Props): VNode {
  const watched = useOperation<FlowAt<'done'>['result']>(dataset);
  const [isCancelling, setIsCancelling] = useState(false);
  const operation = watched.operation ?? started;
  const step = stepOf(operation.stage);
  const kind = started.kind === 'importMotionUpload' ? 'motion' : 'points';
  const data = kind === 'motion' ? 'samples' : 'points';

  useEffect(() => void watched.follow(started), []);
  useEffect(() => {
    if (operation.status === 'running') return;
    reloadDatasets();
    if (watched.result !== null) {
      setFlow({ step: 'done', dataset, result: watched.result });
      navigate({ dataset, participant: null, day: null }, 'replace');
    } else if (operation.status === 'cancelled') {
      setFlow({ step: 'choose', note: CANCELLED });
    } else if (step === 'Import') {
      // With no id, it is the page that lost sight of the operation, and cannot know how it ended.
      const outcome =
        operation.id === '' ? `The list of datasets shows whether the ${data} were stored.` : 'Nothing was stored.';
      failImport(`${operation.error?.message} ${outcome}`, staged);
    } else {
      failImport(`The ${data} are stored, but their analysis failed. ${operation.error?.message}`, undefined);
    }
  }, [operation.status]);

  function cancel(): void {
    setIsCancelling(true);
    watched.cancel();
  }

  const ifCancelled =
    step === 'Import'
      ? 'Cancelling now stores nothing.'
      : `The ${data} are stored. Cancelling now keeps them, and stops only their analysis.`;
  return (
    <>
      <Steps current={step} kind={kind} />
      <Section title={`Importing into “${dataset}”`} lead={`${ifCancelled} The work goes on if you leave this page.`}>
        <ProgressBar stage={isCancelling ? 'Cancelling' : operation.stage} share={operation.share} onCancel={cancel} />
      </Section>
    </>
  );
}
