import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** A digest of the rows of a CSV of numbers, or a folder of them, that ignores their order and how numbers are spelt. */
async function digestRows(path: string): Promise<string> {
  const files = statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => (name.endsWith('.csv') ? join(path, name) : []))
    : [path];
  let rows = 0;
  let sum = 0;
  for (const file of files) {
    for await (const line of createInterface({ input: createReadStream(file) })) {
      if (line.startsWith('nid,')) continue;
      const values = line.split(',').map((cell) => (cell === '' ? '' : Number(cell)));
      sum = (sum + createHash('md5').update(values.join()).digest().readUIntLE(0, 6)) % 2 ** 48;
      rows++;
    }
  }
  return `${rows} rows, digest ${sum.toString(16)}`;
}

/** Throws unless all the named results are the same. */
export function checkAgreement(results: readonly (readonly [name: string, result: string])[]): void {
  if (results.some(([, result]) => result !== results[0][1])) {
    throw new Error(`The results differ:\n${results.map((pair) => `  ${pair.join(': ')}`).join('\n')}`);
  }
  const names = results.map(([name]) => name).join(', ');
  console.log(
    `\n${results.length > 1 ? `The same result from ${names}` : 'Nothing to compare with'}: ${results[0][1]}.`,
  );
}

export async function checkOutputsAgree(outputs: readonly (readonly [name: string, path: string])[]): Promise<void> {
  checkAgreement(await Promise.all(outputs.map(async ([name, path]) => [name, await digestRows(path)] as const)));
}

export async function checkSameBytes(outputs: readonly (readonly [name: string, path: string])[]): Promise<void> {
  const digest = async (path: string): Promise<string> => {
    const hash = createHash('sha256');
    for await (const piece of createReadStream(path)) hash.update(piece);
    return `${statSync(path).size} bytes, digest ${hash.digest('hex').slice(0, 12)}`;
  };
  checkAgreement(await Promise.all(outputs.map(async ([name, path]) => [name, await digest(path)] as const)));
}
