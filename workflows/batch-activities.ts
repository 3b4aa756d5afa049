import { ActivityCancellationType, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { BatchActivities } from '../activities/batch/index.js';

export const batchBooks = proxyLocalActivities<BatchActivities>({
  startToCloseTimeout: '2 minutes',
  retry: { maximumAttempts: 10, maximumInterval: '30 seconds' },
});

export const batchWork = (summary: string): BatchActivities =>
  proxyActivities<BatchActivities>({
    summary,
    startToCloseTimeout: '6 hours',
    heartbeatTimeout: '20 seconds',
    cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
    retry: { maximumAttempts: 6, initialInterval: '500 milliseconds' },
  });
