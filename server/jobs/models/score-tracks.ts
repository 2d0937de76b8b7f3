/** A thread's share of an evaluation. */
import { measureWays, ruleModes, ruleVerdicts, speedBinModes } from '../../analysis/diary/baselines.ts';
import { buildDiary, type LinkedDiary, type ModeDetector } from '../../analysis/diary/build-diary.ts';
import { LEG_MODES } from '../../analysis/diary/diary.ts';
import { NO_LABEL } from '../../analysis/diary/labels.ts';
import { diaryParameters } from '../../analysis/diary/parameters.ts';
import { emptyTally, type Tally, tallyPoints } from '../../analysis/diary/scores.ts';
import { isClassified } from '../../analysis/rules/verdict.ts';
import { TimeZone } from '../../core/time-zone.ts';
import type { StoredModel } from '../../store/models.ts';
import { trackSource } from '../tracks/track-source.ts';
import { detectorOf } from './detector.ts';
import type { SplitTrack } from './folds.ts';
import { labelsOnDays, readLabels, type TracksTask } from './track-labels.ts';

export interface ScoringTask extends TracksTask<SplitTrack> {
  /** The model that is scored on each fold. */
  readonly models: readonly StoredModel[];
}

export interface Tallies {
  /** One for each fold. */
  readonly model: readonly Tally[];
  readonly speedBins: Tally;
  readonly rules: Tally;
  /** Of only the points that the rules keep. */
  readonly modelOnKept: Tally;
  readonly rulesOnKept: Tally;
}

/** A point in a stay counts as walk, which is mode 0. */
function modesOfPoints({ episodes, isOutlier }: LinkedDiary): Uint8Array {
  const modes = new Uint8Array(isOutlier.length);
  for (const episode of episodes) {
    if (!('leg' in episode)) continue;
    modes.fill(
      LEG_MODES.indexOf(episode.leg.detectedMode),
      episode.firstPoint,
      episode.firstPoint + episode.leg.points,
    );
  }
  return modes;
}

export function scoreTracks({ tracks, timeZone, models }: ScoringTask): Tallies {
  const [speedBins, rules, modelOnKept, rulesOnKept] = Array.from({ length: 4 }, emptyTally);
  const model = models.map(emptyTally);
  const zone = TimeZone.named(timeZone);
  const parameters = diaryParameters();
  const detectors: ModeDetector[] = [];
  for (const track of tracks) {
    const source = trackSource(track.chunks);
    const known = readLabels(track);
    const diaries = track.parts.map(({ fold }) => {
      detectors[fold] ??= detectorOf(models[fold]);
      return buildDiary(source, parameters, zone, detectors[fold]);
    });
    // Outliers do not depend on the model.
    const ways = measureWays(source, diaries[0].isOutlier, parameters.maxGap);
    const verdicts = ruleVerdicts(source, track.hasSteps);
    const byRules = ruleModes(known.timeMs, verdicts);
    const bySpeed = speedBinModes(known.timeMs, ways);
    for (const [index, { fold, days }] of track.parts.entries()) {
      const labels = labelsOnDays(known, zone, days);
      const keptLabels = labels.map((label, point) => (isClassified(verdicts[point]) ? label : NO_LABEL));
      const byModel = modesOfPoints(diaries[index]);
      tallyPoints(model[fold], labels, byModel, ways.metres);
      tallyPoints(speedBins, labels, bySpeed, ways.metres);
      tallyPoints(rules, labels, byRules, ways.metres);
      tallyPoints(modelOnKept, keptLabels, byModel, ways.metres);
      tallyPoints(rulesOnKept, keptLabels, byRules, ways.metres);
    }
  }
  return { model, speedBins, rules, modelOnKept, rulesOnKept };
}
