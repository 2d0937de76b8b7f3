import type { Command } from 'commander';
import { counted, quoted } from '../../../core/wording.ts';
import { ACTIVITY_MODELS, listActivityModels } from '../../../jobs/motion/models/activity-models.ts';
import type { ActivityModelOverview } from '../../../jobs/motion/models/open-model.ts';
import { percent } from '../../scores.ts';
import { addShelfCommands } from '../models.ts';
import { addMotionEvaluateCommand } from './evaluate.ts';
import { addMotionPredictCommand } from './predict.ts';
import { addMotionTrainCommand } from './train.ts';

function modelRow({ name, description, origin, trainedOn }: ActivityModelOverview): string[] {
  const source = trainedOn
    ? `${counted(trainedOn.samples, 'sample')} of ${counted(trainedOn.participants, 'participant')} in ${quoted(trainedOn.dataset)}`
    : origin;
  if (description === null) return [name, '-', '-', 'none: this version cannot use it', source];
  const { recipe, learner, scores, activities } = description;
  return [name, `${recipe.preset}, ${learner.kind}`, percent(scores?.accuracy ?? null), activities.join(', '), source];
}

export function addMotionModelCommands(motion: Command): void {
  addMotionTrainCommand(motion);
  addMotionEvaluateCommand(motion);
  addMotionPredictCommand(motion);
  const command = motion.command('models').description('list, save, load or delete models of activities');
  const headers = ['model', 'recipe', 'unseen participants', 'activities', 'from'];
  addShelfCommands(command, ACTIVITY_MODELS, { headers, list: listActivityModels, rowOf: modelRow });
}
