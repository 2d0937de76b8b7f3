import { useEffect } from 'preact/hooks';
import { useOperation } from '../state/use-operation.ts';
import { useFlow } from './flow.ts';

/** Stands in for the Import page while another is open, so that the datasets are fresh once an import has ended. */
export function ImportWatch({ onEnded }: { readonly onEnded: () => void }): null {
  const flow = useFlow();
  const running = flow.step === 'import' ? flow : undefined;
  const watched = useOperation(running?.dataset ?? '');
  const status = watched.operation?.status;
  useEffect(() => void (running && watched.follow(running.operation)), [running]);
  useEffect(() => {
    if (status !== undefined && status !== 'running') onEnded();
  }, [status]);
  return null;
}
