import { ActivityCancellationType, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { JobActivities, PlannedStage } from '../activities/engine/job-activities.js';
import type { StageActivities } from '../activities/engine/stage-activities.js';
import { outlastingWorkers } from './hand-back.js';

/** Bookkeeping takes milliseconds, so it runs as local activities and skips the round trip through a task queue. */
export const books = proxyLocalActivities<JobActivities>({
  startToCloseTimeout: '2 minutes',
  retry: { maximumAttempts: 10, maximumInterval: '30 seconds', nonRetryableErrorTypes: ['InputError'] },
});

export function workOf(stage: PlannedStage, summary = stage.name): StageActivities {
  const { runRange, runWhole } = proxyActivities<StageActivities>({
    taskQueue: stage.queue,
    summary,
    startToCloseTimeout: '12 hours',
    heartbeatTimeout: '20 seconds',
    cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
    retry: { maximumAttempts: 6, initialInterval: '500 milliseconds' },
  });
  return { runRange: outlastingWorkers(runRange), runWhole: outlastingWorkers(runWhole) };
}
