import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';
import { ZipFile } from 'yazl';
import { UserError } from '../../../server/core/errors.ts';
import type { ReadOptions } from '../../../server/formats/points/layout.ts';
import { Services, SILENT } from '../../../server/jobs/context.ts';
import { previewFiles } from '../../../server/jobs/import/preview.ts';
import { temporaryHome } from '../../support/cli.ts';

export type Files = Record<string, string | Uint8Array>;

const services = new Services({ home: temporaryHome() });
afterAll(() => services.close());
export const context = { services, signal: new AbortController().signal, progress: SILENT };

export function preview(paths: string[], options: ReadOptions = {}) {
  return previewFiles(
    context,
    paths.map((path) => ({ path })),
    options,
  );
}

export function folderOf(files: Files) {
  const folder = temporaryHome();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** What an import would make of a file whose name, `track`, does not give its format away. */
export function read(content: string | Uint8Array, options?: ReadOptions) {
  return preview([join(folderOf({ track: content }), 'track')], options);
}

export function zipOf(files: Files, options: { compress?: boolean; forceZip64Format?: boolean } = {}) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(content), name, { mtime: new Date(2020, 0), ...options });
  }
  zip.end({ forceZip64Format: options.forceZip64Format ?? false, comment: '' });
  return buffer(zip.outputStream);
}

export const CSV = 'time,lat,lon\n2016-07-11T00:00:00Z,1.3,103.8\n2016-07-11T00:00:30Z,1.31,103.81\n';
/** The points of `CSV`, which the other formats' samples have too. */
export const POINTS = [
  { time: '2016-07-11T00:00:00.000Z', lat: 1.3, lon: 103.8 },
  { time: '2016-07-11T00:00:30.000Z', lat: 1.31, lon: 103.81 },
];

/** Changes a few bytes of a sample again and again. Each result must be read, or be refused with a message. */
export async function checkMutations(
  sample: string | Uint8Array,
  attempt: (bytes: Buffer) => Promise<unknown> = read,
  runs = 300,
) {
  const original = Buffer.from(sample);
  await attempt(original);
  const edit = fc.record({
    at: fc.nat(original.length - 1),
    removed: fc.constantFrom(0, 1, 1, 1, 7, original.length),
    added: fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 1 }),
      fc.constantFrom('', ...'"\\,:[]{}<>&/\n\t-9', 'null', '[]', '{}').map((text) => Buffer.from(text)),
    ),
  });
  let refusals = 0;
  for (const edits of fc.sample(fc.noBias(fc.array(edit, { minLength: 1, maxLength: 3 })), {
    seed: 2016,
    numRuns: runs,
  })) {
    const mutant = edits.reduce(
      (bytes, { at, removed, added }) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]),
      original,
    );
    await attempt(mutant).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      refusals++;
    });
  }
  expect(refusals).toBeGreaterThan(0);
}
