import { useEffect, useRef, useState } from 'preact/hooks';
import type { Operation } from '../../server/http/schemas/operations.ts';
import { datasetUrl, getJson, messageOf, sendJson } from '../api/client.ts';

const PROGRESS_INTERVAL_MS = 300;
const STARTING: Operation = { id: '', kind: '', status: 'running', stage: 'Starting', share: null };

/** A long request, as the page sees it. The server goes on with it when the page is left. */
export interface Watched<Result> {
  /** Null before the first start. */
  readonly operation: Operation | null;
  readonly isRunning: boolean;
  readonly result: Result | null;
  /** Posts to a long route of the dataset. Gives null if that failed, was cancelled, or the page was left. */
  start(path: string, body?: object): Promise<Result | null>;
  /** Takes up an operation that is under way already. */
  follow(operation: Operation): Promise<Result | null>;
  cancel(): void;
  forget(): void;
}

export function useOperation<Result>(dataset: string): Watched<Result> {
  const [operation, setOperation] = useState<Operation | null>(null);
  const watching = useRef({ leave: new AbortController(), wantsCancel: false });
  useEffect(() => (): void => watching.current.leave.abort(), []);

  async function watch(starting: Promise<Operation>): Promise<Result | null> {
    watching.current.leave.abort();
    const own = { leave: new AbortController(), wantsCancel: false };
    watching.current = own;
    const { signal } = own.leave;
    setOperation(STARTING);
    try {
      for (let state = await starting; !signal.aborted; ) {
        setOperation(state);
        if (state.status !== 'running') return state.status === 'done' ? (state.result as Result) : null;
        const path = `operations/${state.id}`;
        state = own.wantsCancel
          ? await sendJson('DELETE', datasetUrl(dataset, path))
          : await getJson(datasetUrl(dataset, path, { waitMs: PROGRESS_INTERVAL_MS }), signal);
      }
    } catch (error) {
      if (!signal.aborted)
        setOperation({ ...STARTING, status: 'failed', error: { code: 'failed', message: messageOf(error) } });
    }
    return null;
  }

  return {
    operation,
    isRunning: operation?.status === 'running',
    result: operation?.status === 'done' ? (operation.result as Result) : null,
    start: (path: string, body?: object): Promise<Result | null> =>
      watch(sendJson('POST', datasetUrl(dataset, path), body, { headers: { prefer: 'respond-async' } })),
    follow: (running: Operation): Promise<Result | null> => watch(Promise.resolve(running)),
    cancel: (): void => {
      watching.current.wantsCancel = true;
    },
    forget: (): void => {
      watching.current.leave.abort();
      setOperation(null);
    },
  };
}
