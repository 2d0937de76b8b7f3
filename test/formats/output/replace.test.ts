import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replaceFile } from '../../../server/formats/output/replace-file.ts';
import { writeSparkLayout } from '../../../server/formats/output/spark-layout.ts';
import { temporaryHome } from '../../support/cli.ts';

async function* yielding<Item>(items: Item[], failure?: Error) {
  yield* items;
  if (failure) throw failure;
}
const bytesOf = (text: string, failure?: Error) => yielding([Buffer.from(text)], failure);

describe('a file', () => {
  test('is private when new, and keeps its permissions and links when replaced', async () => {
    const [path, link] = ['out.csv', 'link.csv'].map((name) => join(temporaryHome(), name));
    await replaceFile(path, bytesOf('old'));
    expect(statSync(path).mode & 0o777).toBe(0o600);
    chmodSync(path, 0o640);
    symlinkSync(path, link);
    await replaceFile(link, bytesOf('new'));
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o640]);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
  });

  test("stays as it was if writing fails, with no draft left, not even a killed command's", async () => {
    const folder = temporaryHome();
    const path = join(folder, 'out.csv');
    writeFileSync(path, 'old');
    writeFileSync(join(folder, `.out.csv.draft-${spawnSync('true').pid}-0123abcd`), 'half');
    await expect(replaceFile(path, bytesOf('new', new Error('broken')))).rejects.toThrow('broken');
    expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['out.csv']]);
  });

  test('in a missing folder gives an error with its path', async () => {
    const path = join(temporaryHome(), 'missing', 'out.csv');
    await expect(replaceFile(path, bytesOf(''))).rejects.toThrow(`Cannot write ${path}: no such file or folder.`);
  });
});

describe("a folder in Spark's layout", () => {
  const write = (path: string, participants: string[], failure?: Error) => {
    const batches = participants.map((participant) => [{ participant, bytes: Buffer.from('row\n') }]);
    return writeSparkLayout(path, [{ header: 'h', source: 'h', type: 'text' }], yielding(batches, failure));
  };

  test('is replaced whole, or not at all', async () => {
    const parent = temporaryHome();
    const path = join(parent, 'out');
    await write(path, ['gone']);
    await write(path, ['a', 'a', 'b']);
    await expect(write(path, ['c'], new Error('broken'))).rejects.toThrow('broken');
    expect([readdirSync(parent), readdirSync(path).sort()]).toEqual([['out'], ['_SUCCESS', 'id=a', 'id=b']]);
    expect(readFileSync(join(path, 'id=a', 'part-00000.csv'), 'utf8')).toBe('h\nrow\nrow\n');
  });

  test("does not replace one that holds the user's own files", async () => {
    const path = temporaryHome();
    writeFileSync(join(path, 'thesis.tex'), '');
    await expect(write(path, ['a'])).rejects.toThrow(/holds "thesis.tex"/);
    expect(readdirSync(path)).toEqual(['thesis.tex']);
  });
});
