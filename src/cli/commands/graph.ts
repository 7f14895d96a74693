import type { Command } from 'commander';

export function graphCommand(_program: Command): void {}
