import { backUpToStream } from '../../jobs/backup/backup.ts';
import { restoreFromStream } from '../../jobs/backup/restore.ts';
import { sendDownload } from '../download.ts';
import { type Route, route } from '../route.ts';
import { restoreQuery, restoreResult } from '../schemas/backup.ts';

const CONTENT_TYPE = 'application/octet-stream';

export const BACKUP_ROUTES: readonly Route[] = [
  route({
    id: 'downloadBackup',
    method: 'GET',
    path: '/backup',
    summary: 'Download everything as one file, which is not encrypted',
    access: 'manage',
    response: { contentTypes: [CONTENT_TYPE] },
    handle(context, { reply }) {
      const nameParts = ['modetrail', new Date().toISOString().slice(0, 10)];
      return sendDownload(reply, { contentType: CONTENT_TYPE, nameParts, extension: 'backup' }, (send) =>
        backUpToStream(context, send),
      );
    },
  }),
  route({
    id: 'restoreBackup',
    method: 'POST',
    path: '/restore',
    summary: 'Bring back all of a backup, or else change nothing',
    access: 'manage',
    query: restoreQuery,
    isUpload: true,
    response: restoreResult,
    // The rest of a file that is refused is dropped and the connection kept, so that the client learns why.
    async handle(context, { query, gate, request: { raw } }) {
      const { createdAt, datasets } = await restoreFromStream(
        context,
        raw.iterator({ destroyOnReturn: false }),
        query,
      ).finally(() => raw.resume());
      gate.keyring.expire();
      return { createdAtMs: Date.parse(createdAt), datasets };
    },
  }),
];
