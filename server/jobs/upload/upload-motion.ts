import type { MotionOptions } from '../../formats/motion/options.ts';
import { type Refreshed, refreshAnalyses } from '../analyse/refresh.ts';
import type { Context } from '../context.ts';
import { useUpUpload } from '../import/staging.ts';
import { importMotion, type MotionImportSummary } from '../motion/import/import-motion.ts';

/** Imports the motion data of an upload, and brings the analyses up to date. */
export async function importMotionUpload(
  context: Context,
  dataset: string,
  upload: string,
  options: MotionOptions,
): Promise<MotionImportSummary & Refreshed> {
  const imported = await useUpUpload(context, upload, (inputs) =>
    importMotion(context, { ...options, dataset, inputs }),
  );
  const { isAnalysed, notices } = await refreshAnalyses(context, dataset);
  // What went wrong comes first.
  return {
    ...imported,
    isAnalysed,
    notices: isAnalysed ? [...imported.notices, ...notices] : [...notices, ...imported.notices],
  };
}
