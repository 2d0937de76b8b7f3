import { readdir, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { aboutFile, diskFile, type InputFile } from './input-file.ts';

/** What systems and programs leave beside data: hidden files, Spark's markers, and a spreadsheet's lock files. */
export function isClutter(name: string): boolean {
  return /^(\.|~\$|__MACOSX$|_SUCCESS$|_temporary$|Thumbs\.db$|desktop\.ini$)/i.test(name);
}

/** Every file under a folder, in order of name. */
export async function filesUnder(folder: string, visited: Set<string> = new Set()): Promise<InputFile[]> {
  // A link may lead back to a folder above.
  if (visited.size === visited.add(await realpath(folder)).size) return [];
  const paths = (await readdir(folder))
    .filter((name) => !isClutter(name))
    .sort()
    .map((name) => join(folder, name));
  const entries = await Promise.all(
    paths.map((path) => stat(path).catch((error) => Promise.reject(aboutFile(path, error)))),
  );
  const files: InputFile[][] = [];
  for (const [index, path] of paths.entries()) {
    if (entries[index].isDirectory()) files.push(await filesUnder(path, visited));
    else if (entries[index].isFile()) files.push([diskFile(path, path.replaceAll(sep, '/'), entries[index].size)]);
  }
  return files.flat();
}
