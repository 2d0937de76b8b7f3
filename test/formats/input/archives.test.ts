import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { outputOf, temporaryHome } from '../../support/cli.ts';
import { CSV, checkMutations, folderOf, POINTS, preview, read, zipOf } from './reading.ts';

const LONG_CSV = `time,lat,lon\n${Array.from({ length: 60_000 }, (_, row) => `${1468195200 + row},1.3,103.8\n`).join('')}`;

describe('archives', () => {
  test.each([{}, { compress: false }, { forceZip64Format: true }])('a zip is read like a folder (%o)', async (form) => {
    const files = {
      'b.csv': LONG_CSV,
      'in/José.csv': CSV,
      'notes.txt': 'Hello',
      '__MACOSX/._b.csv': 'x',
      '0.csv': CSV,
    };
    const result = await read(await zipOf(files, form));
    expect(result).toMatchObject({ files: 3, rows: 60_004, firstRows: POINTS });
    expect(result.notices).toEqual([expect.stringMatching(/^Passed over 1 file with no track: .*track\/notes.txt\.$/)]);
  });

  test('four layers are opened, and a fifth is refused', async () => {
    const four = gzipSync(await zipOf({ 'in.zip': await zipOf({ 'ann.csv.gz': gzipSync(LONG_CSV) }) }));
    const result = await read(four);
    expect([result.rows, result.firstRows[0].participant]).toEqual([60_000, 'ann']);
    await expect(read(gzipSync(four))).rejects.toThrow('deeper than the limit of 4 archives');
  });

  test('damage is found, and the entry named', async () => {
    const zip = await zipOf({ 'a.csv': CSV }, { compress: false });
    await expect(read(zip.subarray(0, -30))).rejects.toThrow('zip data is damaged or cut off');
    zip.write('9.3', zip.indexOf('1.3'));
    await expect(read(zip)).rejects.toThrow(/track\/a.csv: .*checksum/);
    await expect(read(gzipSync(LONG_CSV).subarray(0, -99))).rejects.toThrow('gzip data is damaged or cut off');
  });

  test('an entry with a password, an empty zip and a tar are refused', async () => {
    const zip = await zipOf({ 'a.csv': CSV });
    zip[zip.indexOf('PK\x01\x02') + 8] |= 1;
    await expect(read(zip)).rejects.toThrow('password');
    await expect(read(await zipOf({}))).rejects.toThrow('it has no files');
    await expect(read(`${'a.csv'.padEnd(257, '\0')}ustar\0`)).rejects.toThrow('other than zip or gzip');
  });

  test('bombs are refused', async () => {
    const member = gzipSync(`1468195200,1.3,103.8,${' '.repeat(10_000)}\n`.repeat(1000));
    const bomb = Buffer.concat([gzipSync('time,lat,lon,note\n'), ...Array(100).fill(member)]);
    await expect(read(bomb)).rejects.toThrow('250 times its size');
    const zip = await zipOf({ 'a.csv': CSV });
    const sizeAt = zip.indexOf('PK\x01\x02') + 24;
    zip.writeUInt32LE(2 ** 31, sizeAt);
    await expect(read(zip)).rejects.toThrow('250 times its size');
    zip.writeUInt32LE(10, sizeAt);
    await expect(read(zip)).rejects.toThrow('damaged');
  });

  test('files of one name in different folders get a notice', async () => {
    const { notices } = await preview([folderOf({ 'ann/Location.csv': CSV, 'bob/Location.csv': CSV })]);
    expect(notices).toEqual([expect.stringContaining('read as one participant: "Location"')]);
  });

  test('mutants are read or refused', async () => checkMutations(await zipOf({ a: CSV, 'b.gz': gzipSync(CSV) })));
});

describe('pipes', () => {
  test('standard input may be any format', async () => {
    const input = await zipOf({ 'a.csv': LONG_CSV });
    const output = await outputOf(['import', '-', '--dry-run', '--json'], { home: temporaryHome(), input });
    expect(JSON.parse(output).rows).toBe(60_000);
  });

  test.skipIf(process.platform === 'win32')('a named pipe is read', async () => {
    const path = join(temporaryHome(), 'ann.csv');
    execFileSync('mkfifo', [path]);
    const [result] = await Promise.all([preview([path]), writeFile(path, CSV)]);
    expect(result.firstRows).toEqual(POINTS.map((point) => ({ participant: 'ann', ...point })));
  });
});
