import { parseModeModel, serialiseModeModel } from '../../analysis/diary/modes/model.ts';
import type { StoredModel } from '../../store/models.ts';
import type { Db } from '../../store/schema.ts';
import { type Shelf, takeModel } from './shelf.ts';

export const MODE_MODELS: Shelf = {
  table: 'models',
  shippedFile: 'travel-modes.json',
  command: 'modetrail models',
  maxFileBytes: 32 << 20,
  bare: (json: string): string => serialiseModeModel(parseModeModel(json)),
};

export function loadModel(db: Db, name: string): Promise<StoredModel> {
  return takeModel(db, MODE_MODELS, name);
}
