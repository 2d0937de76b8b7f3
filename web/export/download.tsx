import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { datasetUrl, failureOf, messageOf, UNREACHABLE } from '../api/client.ts';
import type { Navigate } from '../state/use-address.ts';
import { Icon } from '../ui/icon.tsx';
import { Segments } from '../ui/segments.tsx';
import { type Choice, fileNameOf, rowQuery, type Zones } from './choice.ts';

const FORMAT_WORDS: Readonly<Record<string, readonly [label: string, use: string]>> = {
  csv: ['CSV', 'For spreadsheets, R and pandas.'],
  geojson: ['GeoJSON', 'Points or lines, for QGIS and web maps.'],
  gpx: ['GPX', 'A track for each participant, for GPS tools.'],
  parquet: ['Parquet', 'Typed and compressed columns, for DuckDB, pandas and Arrow.'],
  spark: ['Spark', 'A zip with a folder for each participant, as Spark partitions a table.'],
  trackintel: ['trackintel', 'CSV with the columns that the Python library reads.'],
};
/** Long enough for any browser to have begun saving. */
const BLOB_LIFE_MS = 60_000;

export function zonesUpload({ file }: Zones): RequestInit {
  return { method: 'POST', headers: { 'content-type': 'application/octet-stream' }, body: file };
}

/** A link cannot send a file. This one download passes through the page's memory, with a row for a pair of zones. */
async function saveZoneFlows(url: string, zones: Zones, name: string): Promise<void> {
  const response = await fetch(url, zonesUpload(zones)).catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  if (!response.ok) throw failureOf(response.status, await response.json().catch(() => null));
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
}

interface Props {
  readonly dataset: string;
  readonly choice: Choice;
  /** Whether the preview has shown that the request is sound. Else the browser would be left to report a failure. */
  readonly isReady: boolean;
  readonly navigate: Navigate;
}

export function Download({ dataset, choice, isReady, navigate }: Props): VNode {
  const { table, formats, format, gzip, zones } = choice;
  const url = datasetUrl(dataset, `exports/${table.name}`, {
    ...rowQuery(choice),
    format: format.name,
    gzip: gzip || null,
  });
  const [isSaving, setSaving] = useState(false);
  const [failure, setFailure] = useState<string | null>(null);
  useEffect(() => setFailure(null), [url, zones]);

  function save(given: Zones): void {
    setSaving(true);
    setFailure(null);
    saveZoneFlows(url, given, `${dataset}-${fileNameOf(choice)}`)
      .catch((error: unknown) => setFailure(messageOf(error)))
      .finally(() => setSaving(false));
  }

  const words = (
    <>
      <Icon name="download" />
      {isSaving ? 'Counting…' : `Download ${fileNameOf(choice)}`}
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
        {isReady && !zones ? (
          <a class="button primary" href={url} download>
            {words}
          </a>
        ) : (
          <button
            type="button"
            class="button primary"
            disabled={!isReady || isSaving}
            onClick={zones && ((): void => save(zones))}
          >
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
      {failure && (
        <p class="failure" role="alert">
          {failure}
        </p>
      )}
    </>
  );
}
