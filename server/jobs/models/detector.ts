import type { ModeDetector } from '../../analysis/diary/build-diary.ts';
import { modeDetector } from '../../analysis/diary/modes/detect-modes.ts';
import { parseModeModel } from '../../analysis/diary/modes/model.ts';
import type { StoredModel } from '../../store/models.ts';

let lastDetector: { readonly digest: string; readonly detect: ModeDetector } | undefined;

/** A thread prepares a model once for all the partitions of a run. */
export function detectorOf({ digest, json }: StoredModel): ModeDetector {
  if (lastDetector?.digest !== digest) lastDetector = { digest, detect: modeDetector(parseModeModel(json)) };
  return lastDetector.detect;
}
