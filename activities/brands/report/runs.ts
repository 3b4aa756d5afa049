import { edgeSeconds } from '../../../schema/footage.js';
import type { Sampling } from '../../../schema/stages/frames.js';

/** Samples `first` to `end - 1`. */
export interface Run {
  first: number;
  end: number;
}

type Clock = Pick<Sampling, 'rate' | 'samples' | 'duration'>;

const SLACK = 1e-6;

export const secondsOf = ({ first, end }: Run, clock: Clock): number =>
  edgeSeconds(end, clock) - edgeSeconds(first, clock);

/** Adds a sample that is not before the start of the last run. */
export function addSample(runs: Run[], n: number): void {
  const last = runs.at(-1);
  if (last && n <= last.end) last.end = Math.max(last.end, n + 1);
  else runs.push({ first: n, end: n + 1 });
}

/** Sorted, with runs that overlap or touch made one. */
export function unionOf(runs: readonly Run[]): Run[] {
  const union: Run[] = [];
  for (const run of [...runs].sort((a, b) => a.first - b.first)) {
    const last = union.at(-1);
    if (last && run.first <= last.end) last.end = Math.max(last.end, run.end);
    else union.push({ ...run });
  }
  return union;
}

/** Bridges short gaps, though never across what could not be read, and then drops the runs that are too short. */
export function applyRules(
  runs: readonly Run[],
  unreadable: readonly Run[],
  rules: { min_exposure: number; max_gap: number },
  clock: Clock,
): Run[] {
  const bridged: Run[] = [];
  for (const run of runs) {
    const last = bridged.at(-1);
    const short = last && (run.first - last.end) / clock.rate <= rules.max_gap + SLACK;
    if (short && !unreadable.some(({ first, end }) => first < run.first && end > last.end)) last.end = run.end;
    else bridged.push({ ...run });
  }
  const isPicture = clock.duration === 0;
  return bridged.filter((run) => isPicture || secondsOf(run, clock) >= rules.min_exposure - SLACK);
}
