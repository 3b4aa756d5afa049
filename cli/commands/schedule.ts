import type { Command } from 'commander';

export function addSchedule(program: Command): void {
  void program;
}
