import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { ExportTable } from '../../server/http/schemas/exports.ts';
import type { Query } from '../api/client.ts';
import type { Address, AddressChange } from '../state/use-address.ts';

export const SPLIT_KEYS = ['participant', 'day', 'hour'] as const;

export const KEY_FILE = 'share.key';

export interface Zones {
  readonly file: File;
  /** The property that names a zone; empty for the usual ones. */
  readonly nameProperty: string;
}

/** The key is kept in the page's memory alone, never in the address. */
export interface Share {
  readonly key: string;
  readonly homeRadiusM?: string;
  readonly minPeople?: string;
}

/** What the page holds that a link cannot. */
export interface Held {
  readonly zones?: Zones;
  readonly key: string;
}

type Format = ExportTable['formats'][number];

/** What is to be exported. It holds only what its table takes, whatever else the address remembers. */
export interface Choice {
  readonly table: ExportTable;
  readonly formats: readonly Format[];
  readonly format: Format;
  readonly gzip: boolean;
  readonly participant?: string;
  readonly from?: string;
  readonly to?: string;
  readonly by: readonly string[];
  readonly cellM?: string;
  readonly zones?: Zones;
  readonly windowS?: string;
  readonly maxGapMs?: string;
  /** It stays with a table that cannot be shared, which then cannot be downloaded. */
  readonly share?: Share;
}

export function choiceIn(
  address: Address,
  tables: readonly ExportTable[],
  dataset: Dataset,
  { zones, key }: Held,
): Choice {
  const usual = dataset.points === 0 && dataset.samples > 0 ? 'samples' : tables[0].name;
  const table = [address.table, usual].flatMap((wanted) => tables.filter(({ name }) => name === wanted))[0];
  const isShared = address.share === 'true';
  const takes = (option: ExportTable['options'][number]): boolean => table.options.includes(option);
  const by = takes('by') ? SPLIT_KEYS.filter((key) => address.by?.split(',').includes(key)) : [];
  const formats = table.formats
    .filter(({ name }) => name !== 'spark' || !takes('by') || by.includes('participant'))
    .filter(({ canShare }) => canShare || !isShared || !takes('share'));
  const format = formats.find(({ name }) => name === address.format) ?? formats[0];
  const { participant, day, from = day, to = day } = address;
  return {
    table,
    formats,
    format,
    gzip: format.canGzip && address.gzip === 'true',
    by,
    ...(takes('filter') && { participant, from, to }),
    ...(takes('zones') && (zones ? { zones } : { cellM: address.cell })),
    ...(takes('window') && { windowS: address.window, maxGapMs: address.gap }),
    ...(isShared && {
      share: { key, homeRadiusM: address.radius, minPeople: takes('zones') ? address.people : undefined },
    }),
  };
}

/** A period of one day is kept as `day`, which goes along to the other pages. */
export function periodChange(from: string = '', to: string = ''): AddressChange {
  return from === to ? { day: from, from: null, to: null } : { day: null, from, to };
}

/** The parameters that decide the rows. */
export function rowQuery({ participant, from, to, by, cellM, zones, windowS, maxGapMs, share }: Choice): Query {
  const sharing = share && { share: true, homeRadiusM: share.homeRadiusM, minPeople: share.minPeople };
  const windowMs = windowS && Math.round(1000 * Number(windowS));
  return { participant, from, to, by, cellM, zoneName: zones?.nameProperty, windowMs, maxGapMs, ...sharing };
}

/** What a request carries beside its address: the zones and the key. */
export function requestInit({ zones, share }: Choice): RequestInit {
  const headers = {
    ...(zones && { 'content-type': 'application/octet-stream' }),
    ...(share && { 'modetrail-share-key': share.key }),
  };
  return { headers, ...(zones && { method: 'POST', body: zones.file }) };
}

/** Why there is nothing to share yet, if that is so. */
export function shareObstacle({ table, share }: Choice): string | null {
  if (!share) return null;
  if (!table.options.includes('share')) return 'This table cannot be made safe to share.';
  return /^[ -~]{32,1000}$/.test(share.key) ? null : 'Enter a key of at least 32 ASCII characters, or make a new one.';
}

export function fileNameOf({ table, format, gzip, share }: Choice): string {
  return `${share ? 'shared-' : ''}${table.name}.${format.extension}${gzip ? '.gz' : ''}`;
}
