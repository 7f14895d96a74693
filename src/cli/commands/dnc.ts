import type { Command } from 'commander';

export function dncCommand(_program: Command): void {}
