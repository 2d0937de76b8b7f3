import { summaryRecords } from '../../jobs/export/summary-table.ts';
import { withUploadedFiles } from '../../jobs/import/staging.ts';
import { countFileSteps } from '../../jobs/motion/steps/file-steps.ts';
import { summariseFiles } from '../../jobs/summary/summarise-files.ts';
import { type Route, route } from '../route.ts';
import { uploadPath } from '../schemas/imports.ts';
import { motionOptions, motionSummary } from '../schemas/motion-import.ts';
import { stepSummary } from '../schemas/motion-steps.ts';
import { asReadOptions } from './read-options.ts';

export const MOTION_FILE_ROUTES: readonly Route[] = [
  route({
    id: 'countUploadSteps',
    method: 'POST',
    path: '/uploads/{upload}/motion/step-counts',
    summary: "Count the steps in an upload's files. Stores nothing",
    access: 'manage',
    params: uploadPath,
    body: motionOptions,
    response: stepSummary,
    handle: (context, { params, body }) =>
      withUploadedFiles(params.upload, (files) => countFileSteps(context, files, asReadOptions(body))),
  }),
  route({
    id: 'summariseMotionUpload',
    method: 'POST',
    path: '/uploads/{upload}/motion/summary',
    summary: "Give the mean, spread and range of each axis in an upload's files. Stores nothing",
    access: 'manage',
    params: uploadPath,
    body: motionOptions,
    response: motionSummary,
    async handle(context, { params, body }) {
      const { rows, notices, reading } = await withUploadedFiles(params.upload, (files) =>
        summariseFiles(context, files, asReadOptions(body)),
      );
      return { rows: summaryRecords(rows), notices: [...reading.notices, ...notices] };
    },
  }),
];
