/** What went wrong, as far as a caller must tell cases apart: it selects the exit status or the HTTP status. */
export type ErrorKind =
  | 'usage'
  | 'bad-input'
  | 'not-found'
  | 'conflict'
  | 'unavailable'
  | 'failed'
  | 'unauthorized'
  | 'forbidden'
  | 'too-slow'
  | 'too-large'
  | 'too-many';

/** A failure that the user can act on. Its message is shown as it is, with no stack trace. */
export class UserError extends Error {
  readonly kind: ErrorKind;
  /** The message without `managerHint`, which may tell of datasets that others must not know of. */
  readonly publicMessage: string;

  constructor(kind: ErrorKind, message: string, managerHint?: string) {
    super(managerHint === undefined ? message : `${message} ${managerHint}`);
    this.kind = kind;
    this.publicMessage = message;
  }
}

/** The `code` of a system or Postgres error. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host name is unknown',
  EADDRINUSE: 'the port is in use',
};

/** Why something failed, as a phrase that can follow a colon. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}
