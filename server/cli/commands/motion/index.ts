import type { Command } from 'commander';
import { addMotionFeaturesCommand } from './features.ts';
import { addMotionImportCommand } from './import.ts';
import { addMotionModelCommands } from './models.ts';
import { addMotionStepsCommand } from './steps.ts';
import { addMotionSummaryCommand } from './summary.ts';

export function addMotionCommand(program: Command): void {
  const motion = program.command('motion').description('find activities and steps in accelerometer data');
  addMotionImportCommand(motion);
  addMotionSummaryCommand(motion);
  addMotionFeaturesCommand(motion);
  addMotionModelCommands(motion);
  addMotionStepsCommand(motion);
}
