import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { OperationList } from '../../server/http/schemas/operations.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { countOf, formatBytes } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { ProgressBar } from '../ui/operation-status.tsx';
import { Section, Sheet } from '../ui/sheet.tsx';
import { CheckStep } from './check-step.tsx';
import { ChooseStep } from './choose-step.tsx';
import { DatasetsSection } from './datasets-section.tsx';
import { abandon, type FlowAt, setFlow, useFlow } from './flow.ts';
import { ImportStep } from './import-step.tsx';
import { RejectsSection } from './rejects-section.tsx';
import { Steps } from './steps.tsx';
import { Summary } from './summary.tsx';

function UploadStep({ flow: { files, bytes, sentBytes } }: { readonly flow: FlowAt<'upload'> }): VNode {
  return (
    <Section
      title={files === 0 ? 'Finding the files' : `Uploading ${countOf(files, 'file')}, ${formatBytes(bytes)}`}
      lead="Keep this tab open. You will see how the files are read before anything is stored."
    >
      <ProgressBar stage="Uploading" share={bytes > 0 ? sentBytes / bytes : null} onCancel={(): void => abandon()} />
    </Section>
  );
}

/** Takes up an import that another tab, or one since closed, has started. */
function useImportUnderWay(dataset: string | undefined): void {
  useEffect(() => {
    if (dataset === undefined) return;
    const leave = new AbortController();
    getJson<OperationList>(datasetUrl(dataset, 'operations'), leave.signal).then(
      ({ operations }) => {
        const operation = operations.find(
          ({ kind, status }) => /^import(Upload|MotionUpload|Demo)$/.test(kind) && status === 'running',
        );
        if (operation && !leave.signal.aborted) setFlow({ step: 'import', dataset, operation });
      },
      // The page works without it, and its other requests show what is wrong.
      () => {},
    );
    return (): void => leave.abort();
  }, [dataset]);
}

export function ImportPage(props: PageProps<Dataset | undefined>): VNode {
  const { dataset, datasets, address } = props;
  const flow = useFlow();
  const isFirst = datasets.length === 0;
  const isAtRest = flow.step === 'choose' || flow.step === 'done';
  useImportUnderWay(flow.step === 'choose' ? (address.dataset ?? (isFirst ? 'default' : undefined)) : undefined);

  const isWelcome = isFirst && flow.step === 'choose';
  return (
    <Sheet
      title={isWelcome ? 'Start with your GPS logs' : 'Import'}
      lead={isWelcome && 'Import them to see on a map how each participant travelled, and to export the cleaned data.'}
    >
      {flow.step === 'choose' && <ChooseStep flow={flow} isFirst={isFirst} navigate={props.navigate} />}
      {flow.step === 'upload' && (
        <>
          <Steps current="Upload" />
          <UploadStep flow={flow} />
        </>
      )}
      {flow.step === 'check' && <CheckStep flow={flow} datasets={datasets} />}
      {flow.step === 'import' && <ImportStep key={flow.operation.id} {...props} flow={flow} />}
      {flow.step === 'done' && <Summary flow={flow} navigate={props.navigate} />}
      {isAtRest && dataset && <RejectsSection key={dataset.name} dataset={dataset} />}
      {isAtRest && !isFirst && <DatasetsSection {...props} />}
    </Sheet>
  );
}
