import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { DatasetList } from '../server/http/schemas/datasets.ts';
import { apiUrl, getJson } from './api/client.ts';
import { DropTarget } from './import/drop-target.tsx';
import { ImportPage } from './import/import-page.tsx';
import { ImportWatch } from './import/import-watch.tsx';
import { LivePage } from './live/live-page.tsx';
import type { Login } from './shell/account.tsx';
import { Header } from './shell/header.tsx';
import { NoPoints } from './shell/no-points.tsx';
import { hasOnlyMotion, PAGES, PAGES_OF_POINTS, pagesFor } from './shell/pages.ts';
import { useCanManage } from './state/can-manage.ts';
import { choiceOf, useAddress } from './state/use-address.ts';
import { usePolling } from './state/use-polling.ts';
import { useRequest } from './state/use-request.ts';
import { Failure, Message } from './ui/message.tsx';

/** Pages that follow live data reload the datasets unasked, so one lost answer must not take them away. */
const RETRY_MS = 5000;

export function App({ login }: { readonly login: Login | null }): VNode {
  const canManage = useCanManage();
  const pages = pagesFor(canManage);
  const [address, navigate] = useAddress();
  const request = useRequest((signal) => getJson<DatasetList>(apiUrl('datasets'), signal), []);
  const list = usePolling(request, request.error === null ? null : RETRY_MS);
  const datasets = list.value?.datasets ?? [];
  const datasetName = address.dataset ?? datasets.at(0)?.name;
  const dataset = datasets.find(({ name }) => name === datasetName);
  const isEmpty = list.value?.datasets.length === 0;
  const wanted = choiceOf(address.page ?? (hasOnlyMotion(dataset) ? 'motion' : 'map'), pages);
  const page = isEmpty && canManage && wanted !== 'live' ? 'import' : wanted;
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
    if (list.error && !list.value) return <Failure title="The datasets could not be loaded" request={list} />;
    if (list.value && page === 'import') return <ImportPage {...shared} dataset={dataset} />;
    if (list.value && page === 'live') return <LivePage key={datasetName ?? 'default'} {...shared} dataset={dataset} />;
    if (hasOnlyMotion(dataset) && PAGES_OF_POINTS.includes(page)) return <NoPoints navigate={navigate} />;
    if (dataset) return <Page key={dataset.name} {...shared} dataset={dataset} />;
    if (list.loading) return <Message title="Loading…" />;
    if (isEmpty) return <Message title="There is no data yet">Ask whoever manages the study.</Message>;
    return <Message title={`There is no dataset named “${datasetName}”`}>Choose another one above.</Message>;
  }

  return (
    <div class="app">
      <Header page={page} pages={pages} login={login} datasets={datasets} chosen={dataset} navigate={navigate} />
      <main>{content()}</main>
      {canManage && page !== 'import' && <ImportWatch onEnded={list.reload} />}
      {canManage && <DropTarget navigate={navigate} />}
    </div>
  );
}
