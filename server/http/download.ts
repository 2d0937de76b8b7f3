import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { FastifyReply } from 'fastify';

export interface Download {
  readonly contentType: string;
  /** May hold users' text. */
  readonly nameParts: readonly string[];
  readonly extension: string;
}

/** A file name that is safe in a header and on any disk. */
function attachment({ nameParts, extension }: Download): string {
  const name = nameParts
    .join('-')
    .replace(/[^\w.-]+/g, '_')
    .slice(0, 120);
  return `attachment; filename="${name}.${extension}"`;
}

/** Answers with the bytes that `produce` sends. Until it sends, it can still fail with an ordinary error. */
export async function sendDownload(
  reply: FastifyReply,
  download: Download,
  produce: (send: (bytes: AsyncIterable<Uint8Array>) => Promise<void>) => Promise<unknown>,
): Promise<void> {
  let hasBegun = false;
  await produce((bytes) => {
    const body = new PassThrough();
    reply.type(download.contentType).header('content-disposition', attachment(download)).send(body);
    hasBegun = true;
    return pipeline(bytes, body);
    // Once the download has begun, a failure can only break it off, which `pipeline` has done.
  }).catch((error) => hasBegun || Promise.reject(error));
}
