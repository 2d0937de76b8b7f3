import { overviewOf } from './activity-models.ts';
import { describeActivityModel, labelLastChunks, labelPiece } from './label-pieces.ts';

export const MOTION_MODEL_TASKS = {
  overviewOfActivityModel: overviewOf,
  describeActivityModel,
  labelPiece,
  labelLastChunks,
};
