import {
  ApplicationFailure,
  CancellationScope,
  ContinueAsNew,
  continueAsNew,
  isCancellation,
  rootCause,
  workflowInfo,
} from '@temporalio/workflow';
import type { Plan, PlannedStage, StageOutcome } from '../activities/engine/job-activities.js';
import type { JobState, JobStatus } from '../schema/job.js';
import { addStats } from '../schema/stats.js';
import { books, workOf } from './activities.js';
import { type Control, countStep, listenForSignals, newControl, untilResumed } from './control.js';
import { Journal, type JournalData, newJournal } from './journal.js';
import { type Cursor, runRanges } from './ranges.js';

export interface JobInput {
  jobId: string;
  startPaused?: boolean;
  /** Handed from one run to the next when the history has grown long. */
  carried?: { control: Control; journal: JournalData; cursor?: Cursor };
}

/** Runs a job's stages in the order of its profile. Its result is the job's last state. */
export async function job({ jobId, startPaused, carried }: JobInput): Promise<JobState> {
  const control = carried?.control ?? newControl(startPaused);
  const journal = new Journal(carried?.journal ?? newJournal());
  let cursor = carried?.cursor;

  async function setStatus(status: JobStatus): Promise<void> {
    if (journal.state.status === status) return;
    journal.setStatus(status);
    await books.saveState(jobId, journal.state);
  }

  /** A point at which nothing is at work: the job may rest here, or go on in a fresh run. */
  async function restingPoint(): Promise<void> {
    while (control.paused) {
      await setStatus('paused');
      await untilResumed(control);
    }
    await setStatus('running');
    if (workflowInfo().continueAsNewSuggested && !control.cancelled) {
      await continueAsNew<typeof job>({ jobId, carried: { control, journal: journal.data, cursor } });
    }
  }

  async function runStage(stage: PlannedStage, plan: Plan): Promise<StageOutcome> {
    if (!cursor) {
      journal.startStage(stage.name);
      const opened = await books.openStage(jobId, stage.name);
      if (opened.status === 'skipped') journal.log('info', `skipped: ${opened.reason}`);
      if (opened.status !== 'running') return opened;
      cursor = { taskKey: opened.taskKey, nextBlock: 0, stats: {} };
    }
    if (!stage.splitByTime) {
      const startMs = Date.now();
      const { notes, ...result } = await workOf(stage).runWhole(cursor.taskKey);
      for (const note of notes) journal.log('warn', note);
      if (result.skipped) journal.log('warn', `skipped: ${result.skipped}`);
      addStats(result.stats, { wall_seconds: (Date.now() - startMs) / 1000 });
      return books.closeStage(cursor.taskKey, result);
    }
    while (cursor.nextBlock < plan.blocks) {
      await restingPoint();
      const startMs = Date.now();
      await runRanges(stage, plan, cursor, control, journal);
      addStats(cursor.stats, { wall_seconds: (Date.now() - startMs) / 1000 });
    }
    return books.closeStage(cursor.taskKey, { stats: cursor.stats });
  }

  async function runStages(): Promise<void> {
    const plan = await books.planJob(jobId);
    journal.follow(plan);
    for (const [index, stage] of plan.stages.entries()) {
      if (['done', 'skipped'].includes(journal.state.stages[index].status)) continue;
      await restingPoint();
      journal.endStage(stage.name, await runStage(stage, plan));
      cursor = undefined;
      countStep(control);
    }
  }

  async function end(status: JobStatus, error?: string): Promise<JobState> {
    journal.end(status, error);
    await CancellationScope.nonCancellable(() => books.saveState(jobId, journal.state));
    return journal.state;
  }

  const scope = new CancellationScope();
  listenForSignals(control, () => scope.cancel());
  try {
    await scope.run(runStages);
  } catch (error) {
    if (error instanceof ContinueAsNew) throw error;
    if (control.cancelled) return end('cancelled');
    if (isCancellation(error)) {
      await end('cancelled');
      throw error;
    }
    const cause = rootCause(error) ?? String(error);
    await end('failed', cause);
    throw ApplicationFailure.nonRetryable(cause, 'JobFailed');
  }
  return end('completed');
}
