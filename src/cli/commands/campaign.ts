import type { Command } from 'commander';

export function campaignCommand(_program: Command): void {}
