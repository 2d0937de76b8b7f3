import { overviewOf } from './activity-models.ts';
import { describeActivityModel, labelLastChunks, labelPiece } from './label-pieces.ts';
import { countPieceLabels, extractPieceExamples, fitActivityShare, scoreExamples, scorePiece } from './learn-pieces.ts';

export const MOTION_MODEL_TASKS = {
  overviewOfActivityModel: overviewOf,
  describeActivityModel,
  labelPiece,
  labelLastChunks,
  countPieceLabels,
  extractPieceExamples,
  fitActivityShare,
  scorePiece,
  scoreExamples,
};
