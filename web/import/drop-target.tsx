import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Navigate } from '../state/use-address.ts';
import { droppedFiles } from './chosen-files.ts';
import { isBusy, offerFiles, useFlow } from './flow.ts';

/** Lets files and folders be dropped anywhere in the app. */
export function DropTarget({ navigate }: { readonly navigate: Navigate }): VNode | null {
  const flow = useFlow();
  // Entering a child fires before leaving its parent, so only a count tells when the window is left.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    function on(type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', handle?: (data: DataTransfer) => void): void {
      const listener = (event: DragEvent): void => {
        // A file field of another page takes its own drops.
        const isForField =
          type === 'drop' && (event.target as Element).matches?.('input[type=file]:not(.import-files)');
        if (isForField) setDepth(0);
        if (isForField || !event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle?.(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    }
    on('dragenter', () => setDepth((count) => count + 1));
    on('dragleave', () => setDepth((count) => Math.max(0, count - 1)));
    on('dragover');
    on('drop', (data) => {
      setDepth(0);
      void offerFiles(droppedFiles(data));
      navigate({ page: 'import' });
    });
    return (): void => listening.abort();
  }, [navigate]);

  if (depth === 0) return null;
  const invitation = flow.step === 'check' ? 'Drop to add to this import' : 'Drop to import';
  return <div class="drop-target">{isBusy(flow) ? 'Wait for the import under way to end' : invitation}</div>;
}
