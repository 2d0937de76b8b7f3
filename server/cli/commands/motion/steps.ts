import type { Command } from 'commander';

export function addMotionStepsCommand(_motion: Command): void {}
