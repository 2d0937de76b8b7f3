import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { ReadOptions } from '../../../server/formats/points/layout.ts';
import { Services, SILENT } from '../../../server/jobs/context.ts';
import { previewFiles } from '../../../server/jobs/import/preview.ts';
import { temporaryHome } from '../../support/cli.ts';

const home = temporaryHome();
const services = new Services({ home });
afterAll(() => services.close());

/** Reads a file as an import would. `points` has its first rows, with the values of each joined by spaces. */
export async function read(content: string | Uint8Array, options: ReadOptions = {}) {
  const path = join(home, 'anna.csv');
  writeFileSync(path, content);
  const context = { services, signal: new AbortController().signal, progress: SILENT };
  const preview = await previewFiles(context, [{ path, name: 'anna.csv' }], options);
  const points = preview.firstRows.map(({ kept, ...own }) =>
    [...Object.values(own), ...Object.values(kept ?? {})].join(' ').trim(),
  );
  return { ...preview, points, notice: preview.notices.join(' ') };
}
