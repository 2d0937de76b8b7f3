import type { VNode } from 'preact';
import { UploadButton } from '../upload/upload-button.tsx';
import type { Upload } from '../upload/use-upload.ts';

export function Welcome({ upload }: { upload: Upload }): VNode {
  return (
    <section class="card welcome">
      <h2>Start with a file of GPS points</h2>
      <p>Upload a CSV, or drop it anywhere on this page, to see where each participant walked and where they rode.</p>
      <UploadButton upload={upload} label="Choose a file" />
      <dl>
        <dt>The file may be gzipped, and needs these columns</dt>
        <dd>
          <code>participant,time,lat,lon</code> or <code>nid,timestamp,lat,lon,steps</code>
        </dd>
        <dt>No data yet? Start with a simulated cohort</dt>
        <dd>
          <code>modetrail serve --demo</code>
        </dd>
      </dl>
    </section>
  );
}
