import type { ExportTable } from '../../server/http/schemas/exports.ts';
import type { Query } from '../api/client.ts';
import type { Address, AddressChange } from '../state/use-address.ts';

export const SPLIT_KEYS = ['participant', 'day', 'hour'] as const;

export interface Zones {
  readonly file: File;
  /** The property that names a zone; empty for the usual ones. */
  readonly nameProperty: string;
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
}

export function choiceIn(address: Address, tables: readonly ExportTable[], zones: Zones | undefined): Choice {
  const table = tables.find(({ name }) => name === address.table) ?? tables[0];
  const takes = (option: ExportTable['options'][number]): boolean => table.options.includes(option);
  const by = takes('by') ? SPLIT_KEYS.filter((key) => address.by?.split(',').includes(key)) : [];
  const formats = table.formats.filter(({ name }) => name !== 'spark' || !takes('by') || by.includes('participant'));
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
  };
}

/** A period of one day is kept as `day`, which goes along to the other pages. */
export function periodChange(from: string = '', to: string = ''): AddressChange {
  return from === to ? { day: from, from: null, to: null } : { day: null, from, to };
}

/** The parameters that decide the rows. */
export function rowQuery({ participant, from, to, by, cellM, zones, windowS, maxGapMs }: Choice): Query {
  return { participant, from, to, by, cellM, zoneName: zones?.nameProperty, windowS, maxGapMs };
}

export function fileNameOf({ table, format, gzip }: Choice): string {
  return `${table.name}.${format.extension}${gzip ? '.gz' : ''}`;
}
