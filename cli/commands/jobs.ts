import type { Command } from 'commander';

export function addJobs(program: Command): void {
  void program;
}
