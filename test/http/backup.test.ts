import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { contentsOf, trackCsv } from '../support/backup.ts';
import { modetrail, outputOf } from '../support/cli.ts';
import { temporaryDatabase } from '../support/database.ts';
import { servedStudy } from '../support/server.ts';

test('a backup goes from the API to the command line and back', async () => {
  const study = await servedStudy();
  await study.import(trackCsv('a'));
  const before = await contentsOf(study);
  const download = await fetch(`${study.api}/backup`);
  expect(download.headers.get('content-disposition')).toMatch(/^attachment; filename="modetrail-[\d-]+\.backup"$/);

  const place = { home: study.home, url: await temporaryDatabase() };
  const input = new Uint8Array(await download.arrayBuffer());
  expect(JSON.parse(await outputOf(['restore', '-', '--json'], { ...place, input })).datasets).toEqual(['default']);
  const path = study.write('an older file that all may read');
  await outputOf(['backup', path], place);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(await modetrail(['restore', path, '--replace'], study)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });

  await study.import(trackCsv('b'));
  const upload = async (query: string, body: Uint8Array<ArrayBuffer>) => {
    const headers = { 'content-type': 'application/octet-stream' };
    const response = await fetch(`${study.api}/restore${query}`, { method: 'POST', headers, body });
    return { status: response.status, text: await response.text() };
  };
  expect(await upload('', readFileSync(path))).toMatchObject({ status: 409 });
  expect((await upload('?replace=true', Buffer.alloc(1 << 23))).text).toContain('not a modetrail backup');
  expect(await upload('?replace=true', readFileSync(path))).toMatchObject({ status: 200 });
  expect(await contentsOf(study)).toEqual(before);
  expect((await study.ask('/datasets')).body.datasets).toMatchObject([{ name: 'default', participants: 1 }]);
});
