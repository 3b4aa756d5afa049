import { ActivityCancellationType, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { MediaActivities } from '../activities/media/index.js';
import type { EventLog } from './event-log.js';
import { outlastingWorkers } from './hand-back.js';
import { Journal, type Pace } from './journal.js';

export const mediaBooks = proxyLocalActivities<Pick<MediaActivities, 'chunkOrder' | 'chunkSpans' | 'saveChunks'>>({
  startToCloseTimeout: '2 minutes',
  retry: { maximumAttempts: 10, maximumInterval: '30 seconds' },
});

export function mediaWork(summary: string, maximumAttempts = 4) {
  const { planChunks, cutChunk, transcodeFile } = proxyActivities<MediaActivities>({
    summary,
    startToCloseTimeout: '12 hours',
    heartbeatTimeout: '20 seconds',
    cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
    retry: { maximumAttempts },
  });
  return {
    planChunks: outlastingWorkers(planChunks),
    cutChunk: outlastingWorkers(cutChunk),
    transcodeFile: outlastingWorkers(transcodeFile),
  };
}

/** For a job whose stages are fixed. `costs` gives each one's share of the time, in order. */
export function journalOf(log: EventLog, costs: Record<string, number>, pace: Pace): Journal {
  const stages = Object.entries(costs).map(([name, cost]) => ({
    name,
    cost,
    queue: 'cpu' as const,
    splitByTime: false,
  }));
  return new Journal(log, { stages, blocks: 0, blocksPerRange: 0, window: 0, firstOwnStage: 0 }, pace);
}
