import type { Command } from 'commander';

export function addMotionModelCommands(_motion: Command): void {}
