import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { datasetUrl, failureOf, messageOf, UNREACHABLE } from '../api/client.ts';
import type { Navigate } from '../state/use-address.ts';
import { Icon } from '../ui/icon.tsx';
import { Alert } from '../ui/message.tsx';
import { Segments } from '../ui/segments.tsx';
import { type Choice, fileNameOf, requestInit, rowQuery } from './choice.ts';
import { saveBlob } from './save-blob.ts';

const FORMAT_WORDS: Readonly<Record<string, readonly [label: string, use: string]>> = {
  csv: ['CSV', 'For spreadsheets, R and pandas.'],
  geojson: ['GeoJSON', 'Points or lines, for QGIS and web maps.'],
  gpx: ['GPX', 'A track for each participant, for GPS tools.'],
  parquet: ['Parquet', 'Typed and compressed columns, for DuckDB, pandas and Arrow.'],
  spark: ['Spark', 'A zip with a folder for each participant, as Spark partitions a table.'],
  trackintel: ['trackintel', 'CSV with the columns that the Python library reads.'],
};

/** A link can send neither zones nor a key, so these downloads pass through the page. */
async function fetchAndSave(url: string, choice: Choice, name: string): Promise<void> {
  const lost = (cause: unknown): never => {
    throw new Error(UNREACHABLE, { cause });
  };
  const response = await fetch(url, requestInit(choice)).catch(lost);
  if (!response.ok) throw failureOf(response.status, await response.json().catch(() => null));
  saveBlob(await response.blob().catch(lost), name);
}

interface Props {
  readonly dataset: string;
  readonly choice: Choice;
  /** Whether the preview has shown that the request is sound. Else the browser would be left to report a failure. */
  readonly isReady: boolean;
  readonly navigate: Navigate;
}

export function Download({ dataset, choice, isReady, navigate }: Props): VNode {
  const { table, formats, format, gzip, zones, share } = choice;
  const url = datasetUrl(dataset, `exports/${table.name}`, {
    ...rowQuery(choice),
    format: format.name,
    gzip: gzip || null,
  });
  const [isSaving, setSaving] = useState(false);
  const [failure, setFailure] = useState<string | null>(null);
  useEffect(() => setFailure(null), [url, zones]);

  function save(): void {
    setSaving(true);
    setFailure(null);
    fetchAndSave(url, choice, share ? fileNameOf(choice) : `${dataset}-${fileNameOf(choice)}`)
      .catch((error: unknown) => setFailure(messageOf(error)))
      .finally(() => setSaving(false));
  }

  const words = (
    <>
      <Icon name="download" />
      {isSaving ? 'Preparing…' : `Download ${fileNameOf(choice)}`}
    </>
  );
  return (
    <>
      <div class="field export-formats">
        <span>Format</span>
        <Segments
          label="Format"
          segments={formats.map(({ name }) => ({ value: name, label: FORMAT_WORDS[name]?.[0] ?? name }))}
          chosen={format.name}
          onChoose={(name): void => navigate({ format: name }, 'replace')}
        />
        <small>{FORMAT_WORDS[format.name]?.[1]}</small>
      </div>
      <div class="row">
        {isReady && !zones && !share ? (
          <a class="button primary" href={url} download>
            {words}
          </a>
        ) : (
          <button type="button" class="button primary" disabled={!isReady || isSaving} onClick={save}>
            {words}
          </button>
        )}
        {format.canGzip && (
          <label class="export-check">
            <input
              type="checkbox"
              checked={gzip}
              onChange={(): void => navigate({ gzip: gzip ? null : 'true' }, 'replace')}
            />
            Compress with gzip
          </label>
        )}
      </div>
      {failure && <Alert>{failure}</Alert>}
    </>
  );
}
