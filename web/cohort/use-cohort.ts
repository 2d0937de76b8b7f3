import { useEffect, useRef } from 'preact/hooks';
import type { Cohort } from '../../server/http/schemas/cohort.ts';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { useOperation, type Watched } from '../state/use-operation.ts';
import { type Requested, useRequest } from '../state/use-request.ts';

interface WatchedCohort {
  readonly request: Requested<Cohort>;
  readonly build: Watched<object>;
  readonly isBusy: boolean;
  readonly update: () => void;
}

/** Loads the aggregates, and builds them if that is due: unasked only once, since results may never stop changing. */
export function useCohort(dataset: Dataset): WatchedCohort {
  const request = useRequest((signal) => getJson<Cohort>(datasetUrl(dataset.name, 'cohort'), signal), [dataset]);
  const build = useOperation<object>(dataset.name);
  const builtFor = useRef<Dataset | null>(null);
  const reloadAfter = (building: Promise<object | null>): void =>
    void building.then((done) => done && request.reload());
  const update = (): void => reloadAfter(build.start('cohort'));

  useEffect(() => {
    if (request.value === null || request.loading || builtFor.current === dataset) return;
    builtFor.current = dataset;
    if (request.value.build) reloadAfter(build.follow(request.value.build));
    else if (request.value.isDue) update();
  });

  return { request, build, update, isBusy: build.isRunning || request.loading };
}
