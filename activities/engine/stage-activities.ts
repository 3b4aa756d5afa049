import { ApplicationFailure, Context } from '@temporalio/activity';
import { findJson, getJson, type Stores } from '../../media/store.js';
import { blockKey } from '../../schema/blocks.js';
import { InputError } from '../../schema/errors.js';
import { addStats } from '../../schema/stats.js';
import { stageNamed } from '../registry.js';
import type { BlockResult, Task } from './stage.js';
import type { Work, WorkResult } from './work.js';

export interface StageDependencies {
  stores: Stores;
  /** Hands work to the pool. It settles only once the work has really stopped. */
  submit: (work: Work, signal: AbortSignal) => Promise<WorkResult>;
}

const HEARTBEAT_MS = 500;

/** Bad input fails the job at once: trying again would not mend it. */
export function asFailure(error: unknown): unknown {
  return error instanceof InputError ? ApplicationFailure.nonRetryable(error.message, 'InputError') : error;
}

/** Heartbeats while `work` runs, which is also how a cancel gets here. */
export async function withHeartbeat<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const activity = Context.current();
  const timer = setInterval(() => activity.heartbeat(), HEARTBEAT_MS);
  try {
    return await work(activity.cancellationSignal);
  } catch (error) {
    if (activity.cancellationSignal.aborted) await activity.cancelled;
    throw asFailure(error);
  } finally {
    clearInterval(timer);
  }
}

export const stageActivities = ({ stores, submit }: StageDependencies) => ({
  /** Blocks `first` to `end - 1` of a split stage. Stored blocks are its resume point: they are not computed again. */
  runRange: (taskKey: string, first: number, end: number): Promise<WorkResult> =>
    withHeartbeat(async (signal) => {
      const task = await getJson<Task>(stores.out, taskKey);
      const total: WorkResult = { stats: {}, notes: [] };
      const missing: number[] = [];
      for (let block = first; block < end; block++) {
        const stored = await findJson<BlockResult>(stores.out, blockKey(task.key, block));
        if (stored) addStats(total.stats, { ...stored.stats, reused_blocks: 1 });
        else missing.push(block);
      }
      if (missing.length === 0) return total;

      const stage = stageNamed(task.stage);
      const shares = stage.splitByTime && stage.sharesWork ? [missing] : missing.map((block) => [block]);
      for (const outcome of await Promise.allSettled(shares.map((blocks) => submit({ taskKey, blocks }, signal)))) {
        if (outcome.status === 'rejected') throw outcome.reason;
        addStats(total.stats, outcome.value.stats);
        total.latest = outcome.value.latest ?? total.latest;
        total.notes = [...new Set([...total.notes, ...outcome.value.notes])];
      }
      return total;
    }),

  /** A stage that is not split by time. */
  runWhole: (taskKey: string): Promise<WorkResult> =>
    withHeartbeat((signal) => submit({ taskKey, blocks: [] }, signal)),
});

export type StageActivities = ReturnType<typeof stageActivities>;
