import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { causeOf, UserError } from '../../core/errors.ts';

/** Both as PEM. */
export interface Tls {
  readonly cert: Buffer;
  readonly key: Buffer;
}

function read(path: string): Promise<Buffer> {
  return readFile(path).catch((error) => {
    throw new UserError('bad-input', `Cannot read ${path}: ${causeOf(error)}.`);
  });
}

/** Undefined if neither file is named. */
export async function readTls(certPath: string | undefined, keyPath: string | undefined): Promise<Tls | undefined> {
  if (certPath === undefined && keyPath === undefined) return undefined;
  if (certPath === undefined || keyPath === undefined)
    throw new UserError('usage', '--tls-cert and --tls-key go together.');
  const tls = { cert: await read(certPath), key: await read(keyPath) };
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new UserError(
      'bad-input',
      `${certPath} and ${keyPath} are not a certificate and its key, as PEM with no passphrase: ${causeOf(error)}.`,
    );
  }
  return tls;
}
