import type { Command } from 'commander';

export function addMotionFeaturesCommand(_motion: Command): void {}
