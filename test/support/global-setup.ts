import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the tests one temporary folder, and removes it after them. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'modetrail-test-'));
  chmodSync(folder, 0o711);
  process.env.MODETRAIL_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
