/** What worker threads compute, besides the main tasks in thread.ts. `Threads.run` calls each by its name here. */
export { clusterSpeeds, clusterStaticPoints } from './clusters/k-means-tasks.ts';
export { sampleSpeeds, sampleStaticPoints } from './clusters/sample-tracks.ts';
export { aggregateDiaries, aggregateRules } from './cohort/aggregate-tracks.ts';
export { mergeTiles } from './cohort/merge-tiles.ts';
export { encodeRunningFeatures, encodeSamples, encodeWindowFeatures, summariseShare } from './export/encode-shares.ts';
export { sumSensors } from './export/sensor-sums.ts';
export { encodeMessages } from './live/encode-messages.ts';
export { chunkDays } from './map/chunk-days.ts';
export { drawTrack } from './map/draw-track.ts';
export { inspectPoint } from './map/inspect-point.ts';
export { compareRules } from './method/compare-rules.ts';
export { countDiary } from './method/count-diary.ts';
export { extractExamples, fitModel } from './models/learn-tracks.ts';
export { scoreTracks } from './models/score-tracks.ts';
export { surveyLabels } from './models/track-labels.ts';
export { encodeStreamParts, readMotionBlock } from './motion/import/encode-samples.ts';
export { describeActivityModel, labelLastChunks, labelPiece } from './motion/models/label-pieces.ts';
export {
  countPieceLabels,
  extractPieceExamples,
  fitActivityShare,
  scoreExamples,
  scorePiece,
} from './motion/models/learn-pieces.ts';
export { overviewOfActivityModel } from './motion/models/open-model.ts';
export { findPieceSteps } from './motion/steps/piece-steps.ts';
export { digestChunks } from './motion/view/digest.ts';
export { drawSignal } from './motion/view/draw-signal.ts';
export { outlineStream } from './motion/view/outline-stream.ts';
export { maskTracks } from './privacy/mask-tracks.ts';
export { summariseBlock } from './summary/summarise-block.ts';
