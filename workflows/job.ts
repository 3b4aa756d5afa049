import type { PlannedStage, StageOutcome } from '../activities/engine/job-activities.js';
import type { JobState } from '../schema/job.js';
import { books } from './activities.js';
import { countStep } from './control.js';
import { Journal, type Pace } from './journal.js';
import { type Cursor, finishStage, openStage } from './stage.js';
import { runTracked, type TrackedInput } from './tracked.js';

export type JobInput = TrackedInput<{ pace: Pace; cursor?: Cursor }>;

/** Runs a job's stages in the order of its profile. Its result is the job's last state. */
export function job(input: JobInput): Promise<JobState> {
  return runTracked(input, async ({ log, control, mayGoOn, restingPoint }) => {
    const pace = input.carried?.place.pace ?? { progress: 0, seconds: 0 };
    const plan = await books.planJob(input.jobId);
    const journal = new Journal(log, plan, pace);

    async function runStage(stage: PlannedStage, resumeAt?: Cursor): Promise<StageOutcome> {
      if (!resumeAt) {
        await restingPoint({ pace });
        journal.startStage(stage.name);
      }
      const opened = resumeAt ?? (await openStage(input.jobId, stage.name));
      if ('status' in opened) return opened;
      return finishStage(stage, plan, opened, {
        mayGoOn,
        restingPoint: (cursor) => restingPoint({ pace, cursor }).then(() => journal.startWork(stage.name)),
        onWork: (progress, result) =>
          journal.advance(stage.name, progress, result, stage.splitByTime ? 'info' : 'warn'),
      });
    }

    for (const [index, stage] of plan.stages.entries()) {
      const { status } = log.state.stages[index];
      if (status === 'done' || status === 'skipped') continue;
      const outcome = await runStage(stage, status === 'running' ? input.carried?.place.cursor : undefined);
      journal.endStage(stage.name, outcome);
      if (outcome.status === 'done' && !outcome.reused) await log.save();
      if (index >= plan.firstOwnStage) countStep(control);
    }
  });
}
