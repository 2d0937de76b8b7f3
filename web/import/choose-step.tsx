import type { VNode } from 'preact';
import type { Navigate } from '../state/use-address.ts';
import { Icon } from '../ui/icon.tsx';
import { Link } from '../ui/link.tsx';
import { Alert } from '../ui/message.tsx';
import { Section } from '../ui/sheet.tsx';
import { chosenFiles } from './chosen-files.ts';
import { type FlowAt, offerFiles, startImport } from './flow.ts';

function offer({ currentTarget: { files } }: { readonly currentTarget: HTMLInputElement }): void {
  if (files?.length) void offerFiles(chosenFiles(files));
}

function pickFolders(input: HTMLInputElement | null): void {
  if (input) input.webkitdirectory = true;
}

function FirstSteps({ navigate }: { readonly navigate: Navigate }): VNode {
  return (
    <div class="columns">
      <Section
        title="What a file needs"
        lead="A time and a position in each row. Columns are recognised by name, and you can correct them."
      >
        <pre class="example">{'participant,time,lat,lon\np01,2024-05-01T08:30:00+08:00,1.3521,103.8198'}</pre>
        <p class="muted">
          With no participant column, each file is one participant. Steps, accuracy and true modes are used if they are
          there.
        </p>
      </Section>
      <Section
        title="No data yet?"
        lead="Look around with a synthetic cohort: a simulated school week in Singapore, with some motion data. You can delete it at any time."
      >
        <div class="row">
          <button type="button" class="button" onClick={(): void => void startImport('demo')}>
            Load the synthetic demo
          </button>
          <Link to={{ page: 'live' }} navigate={navigate}>
            Or collect data from phones
          </Link>
        </div>
      </Section>
    </div>
  );
}

export function ChooseStep({
  flow: { note, failure },
  isFirst,
  navigate,
}: {
  readonly flow: FlowAt<'choose'>;
  readonly isFirst: boolean;
  readonly navigate: Navigate;
}): VNode {
  return (
    <>
      {note && <p role="status">{note}</p>}
      {failure && <Alert>{failure}</Alert>}
      <div class="import-drop">
        <Icon name="upload" />
        <h3>Drop files, folders or a zip here</h3>
        <p class="muted">CSV, Excel, Parquet, GPX, GeoJSON, GeoLife, OwnTracks or Google location history</p>
        <p class="muted">Motion data too: Sensor Logger, phyphox, WISDM, HHAR, or a table of times with x, y and z</p>
        <div class="row">
          <label class="button primary">
            Choose files
            <input type="file" class="import-files" multiple onChange={offer} />
          </label>
          <label class="button">
            Choose a folder
            <input type="file" class="import-files" ref={pickFolders} onChange={offer} />
          </label>
        </div>
      </div>
      {isFirst && <FirstSteps navigate={navigate} />}
    </>
  );
}
