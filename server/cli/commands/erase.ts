import type { Command } from 'commander';

export function addEraseCommand(_program: Command): void {}
