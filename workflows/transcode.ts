import { defineSignal, setHandler } from '@temporalio/workflow';
import type { JobState } from '../schema/job.js';
import { journalOf, mediaWork } from './media-activities.js';
import { runTracked, type TrackedInput } from './tracked.js';

const STAGE = 'transcode';
const progressSignal = defineSignal<[progress: number]>('transcode_progress');

/** Trims or transcodes a file in one run of ffmpeg. */
export function transcode(input: TrackedInput<null>): Promise<JobState> {
  return runTracked(input, async ({ log, restingPoint }) => {
    const journal = journalOf(log, { [STAGE]: 1 }, { progress: 0, seconds: 0 });
    await restingPoint(null);
    journal.startStage(STAGE);
    journal.startWork(STAGE);
    setHandler(progressSignal, (progress) => {
      const isNews =
        log.state.stages[0].status === 'running' && typeof progress === 'number' && progress > log.state.progress;
      if (isNews) journal.advance(STAGE, Math.min(1, progress), { stats: {}, notes: [] });
    });
    const sizeBytes = await mediaWork(STAGE).transcodeFile(input.jobId, progressSignal.name);
    journal.advance(STAGE, 1, { stats: {}, notes: [] });
    journal.endStage(STAGE, { status: 'done', reused: false, stats: { megabytes: sizeBytes / 1e6 } });
  });
}
