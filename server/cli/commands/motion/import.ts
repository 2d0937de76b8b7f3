import type { Command } from 'commander';

export function addMotionImportCommand(_motion: Command): void {}
