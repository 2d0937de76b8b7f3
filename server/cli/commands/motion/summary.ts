import type { Command } from 'commander';

export function addMotionSummaryCommand(_motion: Command): void {}
