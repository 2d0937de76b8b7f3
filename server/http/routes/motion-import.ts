import { previewMotionUpload } from '../../jobs/motion/import/preview-motion.ts';
import { importMotionUpload } from '../../jobs/upload/upload-motion.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { uploadPath } from '../schemas/imports.ts';
import { motionImportResult, motionOptions, motionPreview } from '../schemas/motion-import.ts';
import { asReadOptions } from './read-options.ts';

export const MOTION_IMPORT_ROUTES: readonly Route[] = [
  route({
    id: 'previewMotionUpload',
    method: 'POST',
    path: '/uploads/{upload}/motion/preview',
    summary: "Show how the start of an upload's files would be read as motion data",
    access: 'manage',
    params: uploadPath,
    body: motionOptions,
    response: motionPreview,
    handle: (context, { params, body }) => previewMotionUpload(context, params.upload, asReadOptions(body)),
  }),
  route({
    id: 'importMotionUpload',
    method: 'POST',
    path: '/datasets/{dataset}/imports/motion',
    summary: "Import the motion data of all of an upload's files or none, and bring the analyses up to date",
    access: 'manage',
    params: datasetPath,
    body: motionOptions.extend({ upload: text }),
    isLong: true,
    response: motionImportResult,
    handle: (context, { params, body: { upload, ...options } }) =>
      importMotionUpload(context, params.dataset, upload, asReadOptions(options)),
  }),
];
