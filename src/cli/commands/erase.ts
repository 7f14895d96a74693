import type { Command } from 'commander';

export function eraseCommand(_program: Command): void {}
