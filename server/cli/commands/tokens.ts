import type { Command } from 'commander';

export function addTokensCommand(_program: Command): void {}
