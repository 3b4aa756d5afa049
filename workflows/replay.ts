import {
  ChildWorkflowCancellationType,
  continueAsNew,
  executeChild,
  ParentClosePolicy,
  workflowInfo,
} from '@temporalio/workflow';
import type { StageOutcome } from '../activities/engine/job-activities.js';
import type { JobState } from '../schema/job.js';
import { books } from './activities.js';
import { job } from './job.js';
import { type Cursor, finishStage, openStage } from './stage.js';
import { type JobToStart, startOptions } from './start-options.js';

export interface ReplayInput {
  /** The new job, whose row names the checkpoint that it branches from. */
  job: JobToStart;
  searchable: boolean;
  pauseAfterStage?: boolean;
}

/** Runs a job from a checkpoint, as a child. It needs the database and the store, and nothing of the first job's history. */
export function replay({ job: child, searchable, pauseAfterStage }: ReplayInput): Promise<JobState> {
  return executeChild(job, {
    ...startOptions(child, searchable),
    args: [{ jobId: child.id, pauseAfterStage }],
    cancellationType: ChildWorkflowCancellationType.WAIT_CANCELLATION_COMPLETED,
    parentClosePolicy: ParentClosePolicy.REQUEST_CANCEL,
  });
}

export interface ReplayStageInput {
  jobId: string;
  stage: string;
  /** Changes to that stage's settings, which the job keeps if the stage succeeds. */
  overrides: Record<string, unknown>;
  cursor?: Cursor;
}

/** Reruns one stage of a finished job in place, from the stored results before it, and marks those after it stale. */
export async function replayStage(input: ReplayStageInput): Promise<StageOutcome> {
  const plan = await books.planJob(input.jobId);
  const [stage] = plan.stages.filter(({ name }) => name === input.stage);
  const opened = input.cursor ?? (await openStage(input.jobId, stage.name, input.overrides));
  const outcome =
    'status' in opened
      ? opened
      : await finishStage(stage, plan, opened, {
          mayGoOn: () => !workflowInfo().continueAsNewSuggested,
          async restingPoint(cursor) {
            if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof replayStage>({ ...input, cursor });
          },
          onWork: () => undefined,
        });
  await books.settleRerun(input.jobId, stage.name, input.overrides, outcome);
  return outcome;
}
