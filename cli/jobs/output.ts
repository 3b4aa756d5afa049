import type { StageState } from '../../schema/job.js';
import type { LiveState } from '../../schema/requests/job.js';
import { formatTime, print, printable } from '../terminal.js';

export const percent = (share: number): string => `${Math.floor(share * 100)}%`;

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function printTable(rows: string[][]): void {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    print(
      row
        .map((cell, column) => printable(cell).padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
}

const remarkOn = ({ reason, reused, stale }: StageState) =>
  [reason, reused && 'reused', stale && 'stale'].filter(Boolean).join(', ');

export function printState(
  id: string,
  { status, progress, seconds_left, error, stages, waiting_for }: LiveState,
): void {
  const left = status === 'running' && seconds_left !== null ? `, ${formatTime(seconds_left)} left` : '';
  print(`${id}  ${status}, ${percent(progress)}${left}${error ? `: ${error}` : ''}`);
  if (waiting_for) print(`It waits for a worker on the ${waiting_for} queue.`);
  printTable(stages.map((stage) => ['', stage.name, stage.status, remarkOn(stage)]));
}
