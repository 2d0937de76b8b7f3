/** The first section of a backup, as JSON. One section for each of its tables follows, in Postgres's binary COPY format. */
import { z } from 'zod';
import { type SectionReader, unusableBackup } from './sections.ts';

const MAX_MANIFEST_BYTES = 1 << 24;

const name = z.string().regex(/^\w{1,63}$/);

const manifestSchema = z.object({
  createdAt: z.iso.datetime(),
  migrations: z.array(z.string().regex(/^[\w-]{1,255}$/)).min(1),
  tables: z.array(
    z.object({
      name,
      columns: z.array(z.object({ name, type: z.string() })),
      /** What it took in the database, for progress. */
      storedBytes: z.int().min(0),
    }),
  ),
  /** `lastValue` is text, since it has 64 bits, and null for a sequence that was never used. */
  sequences: z.array(
    z.object({
      name,
      lastValue: z
        .string()
        .regex(/^-?\d{1,19}$/)
        .nullable(),
    }),
  ),
});

export type Manifest = z.output<typeof manifestSchema>;

/** Fails for one that could not be read back. */
export function encodeManifest(manifest: Manifest): Uint8Array {
  return Buffer.from(JSON.stringify(manifestSchema.parse(manifest)));
}

export async function readManifest(reader: SectionReader): Promise<Manifest> {
  const pieces: Uint8Array[] = [];
  let bytes = 0;
  for await (const piece of reader.section()) {
    bytes += piece.length;
    if (bytes > MAX_MANIFEST_BYTES) throw unusableBackup('The backup is damaged: its list of contents is too long.');
    pieces.push(piece);
  }
  try {
    return manifestSchema.parse(JSON.parse(Buffer.concat(pieces).toString()));
  } catch {
    throw unusableBackup('The backup is damaged: its list of contents is not valid.');
  }
}
