import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { DatasetList } from '../server/http/schemas/datasets.ts';
import { apiUrl, getJson } from './api/client.ts';
import { DropTarget } from './import/drop-target.tsx';
import { ImportPage } from './import/import-page.tsx';
import { ImportWatch } from './import/import-watch.tsx';
import { Header } from './shell/header.tsx';
import { NoPoints } from './shell/no-points.tsx';
import { hasOnlyMotion, PAGE_NAMES, PAGES, PAGES_OF_POINTS } from './shell/pages.ts';
import { choiceOf, useAddress } from './state/use-address.ts';
import { useRequest } from './state/use-request.ts';
import { Failure, Message } from './ui/message.tsx';

export function App(): VNode {
  const [address, navigate] = useAddress();
  const list = useRequest((signal) => getJson<DatasetList>(apiUrl('datasets'), signal), []);
  const datasets = list.value?.datasets ?? [];
  const datasetName = address.dataset ?? datasets.at(0)?.name;
  const dataset = datasets.find(({ name }) => name === datasetName);
  const isEmpty = list.value?.datasets.length === 0;
  const page = isEmpty ? 'import' : choiceOf(address.page ?? (hasOnlyMotion(dataset) ? 'motion' : 'map'), PAGE_NAMES);
  const { label, Page } = PAGES[page];

  useEffect(() => {
    if (list.value) navigate({ dataset: datasetName, page: address.page ?? page }, 'replace');
  }, [list.value, address, datasetName, page, navigate]);

  useEffect(() => {
    const subject = page === 'map' || page === 'motion' ? address.participant : undefined;
    document.title = [subject ?? label, dataset?.name, 'modetrail'].filter(Boolean).join(' · ');
  }, [page, label, address.participant, dataset?.name]);

  function content(): VNode {
    const shared = { datasets, address, navigate, reloadDatasets: list.reload };
    if (list.error) return <Failure title="The datasets could not be loaded" request={list} />;
    if (list.value && page === 'import') return <ImportPage {...shared} dataset={dataset} />;
    if (hasOnlyMotion(dataset) && PAGES_OF_POINTS.includes(page)) return <NoPoints navigate={navigate} />;
    if (dataset) return <Page key={dataset.name} {...shared} dataset={dataset} />;
    if (list.loading) return <Message title="Loading…" />;
    return <Message title={`There is no dataset named “${datasetName}”`}>Choose another one above.</Message>;
  }

  return (
    <div class="app">
      <Header page={page} datasets={datasets} chosen={dataset} navigate={navigate} />
      <main>{content()}</main>
      {page !== 'import' && <ImportWatch onEnded={list.reload} />}
      <DropTarget navigate={navigate} />
    </div>
  );
}
