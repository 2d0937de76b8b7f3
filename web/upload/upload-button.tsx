import type { VNode } from 'preact';
import { Icon } from '../panels/icon.tsx';
import type { Upload } from './use-upload.ts';

export function UploadButton({ upload, label }: { upload: Upload; label: string }): VNode {
  return (
    <label class="button primary">
      <Icon name="upload" />
      {label}
      <input
        type="file"
        accept=".csv,.gz,.txt,text/csv"
        disabled={upload.busy}
        onChange={({ currentTarget: input }): void => {
          upload.offer([...(input.files ?? [])]);
          // Otherwise choosing the same file again, once mended, would fire no event.
          input.value = '';
        }}
      />
    </label>
  );
}
