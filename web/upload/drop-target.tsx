import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Upload } from './use-upload.ts';

/** Lets a file be dropped anywhere on the page. */
export function DropTarget({ upload }: { upload: Upload }): VNode | null {
  // Entering a child fires before leaving its parent, so only a count tells when the window is left.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    function on(type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', handle?: (files: File[]) => void): void {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle?.([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: listening.signal });
    }
    on('dragenter', () => setDepth((count) => count + 1));
    on('dragleave', () => setDepth((count) => Math.max(0, count - 1)));
    on('dragover');
    on('drop', (files) => {
      setDepth(0);
      upload.offer(files);
    });
    return (): void => listening.abort();
  }, [upload]);

  if (depth === 0) return null;
  return (
    <div class="drop-target">{upload.busy ? 'Wait for the current upload to end' : 'Drop a CSV to upload it'}</div>
  );
}
