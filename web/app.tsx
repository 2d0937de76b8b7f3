import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { listDatasets } from './api/client.ts';
import { Header } from './panels/header.tsx';
import { Failure, Message } from './panels/message.tsx';
import { Welcome } from './panels/welcome.tsx';
import { ParticipantPage } from './participant-page.tsx';
import { useRequest } from './state/use-request.ts';
import { useView } from './state/use-view.ts';
import { DropTarget } from './upload/drop-target.tsx';
import { UploadButton } from './upload/upload-button.tsx';
import { UploadCard } from './upload/upload-card.tsx';
import { useUpload } from './upload/use-upload.ts';

export function App(): VNode {
  const [view, navigate] = useView();
  const list = useRequest((signal) => listDatasets(signal), []);
  const datasets = list.value?.datasets ?? [];
  const datasetName = view.dataset ?? datasets.at(0)?.name ?? null;
  const dataset = datasets.find(({ name }) => name === datasetName);
  const appIsEmpty = list.value?.datasets.length === 0;

  const upload = useUpload(appIsEmpty, (name, { firstParticipant }) => {
    list.reload();
    navigate({ dataset: name, participant: firstParticipant || null, day: null });
  });

  useEffect(() => {
    if (view.dataset === null && datasetName !== null) navigate({ dataset: datasetName }, 'replace');
  }, [view.dataset, datasetName, navigate]);

  function content(): VNode {
    if (dataset) return <ParticipantPage key={dataset.name} dataset={dataset} view={view} navigate={navigate} />;
    if (list.loading) return <Message title="Loading…" />;
    if (list.error) return <Failure title="The datasets could not be loaded" request={list} />;
    if (appIsEmpty) return <Welcome upload={upload} />;
    return <Message title={`There is no dataset named “${datasetName}”`}>Choose another one above.</Message>;
  }

  return (
    <div class="app">
      <Header
        datasets={datasets}
        chosen={dataset}
        onChoose={(name): void => navigate({ dataset: name, participant: null, day: null })}
      >
        <UploadButton upload={upload} label="Upload CSV" />
      </Header>
      <main>{content()}</main>
      <UploadCard upload={upload} datasets={datasets} suggestedDataset={dataset?.name} />
      <DropTarget upload={upload} />
    </div>
  );
}
