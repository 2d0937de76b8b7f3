import { readFile } from 'node:fs/promises';
import type { ModeDetector } from '../../analysis/diary/build-diary.ts';
import { modeDetector } from '../../analysis/diary/modes/detect-modes.ts';
import { parseModeModel } from '../../analysis/diary/modes/model.ts';
import { UserError } from '../../core/errors.ts';
import { packagePath } from '../../core/paths.ts';
import { listed, quoted } from '../../core/wording.ts';
import { digestOfModel, findModel, listModels, type StoredModel } from '../../store/models.ts';
import type { Db } from '../../store/schema.ts';

/** The name of the model that ships with modetrail. No stored model can have it. */
export const DEFAULT_MODEL = 'default';

export type LoadedModel = StoredModel;

export async function loadModel(db: Db, name: string): Promise<LoadedModel> {
  if (name === DEFAULT_MODEL) {
    const json = await readFile(packagePath('models', 'travel-modes.json'), 'utf8');
    return { name, json, digest: digestOfModel(json) };
  }
  const model = await findModel(db, name);
  if (model !== undefined) return model;
  const names = [DEFAULT_MODEL, ...(await listModels(db)).map((other) => other.name)];
  throw new UserError('not-found', `There is no model ${quoted(name)}. There are: ${listed(names)}.`);
}

let lastDetector: { readonly digest: string; readonly detect: ModeDetector } | undefined;

/** A thread prepares a model once for all the partitions of a run. */
export function detectorOf({ digest, json }: LoadedModel): ModeDetector {
  if (lastDetector?.digest !== digest) lastDetector = { digest, detect: modeDetector(parseModeModel(json)) };
  return lastDetector.detect;
}
