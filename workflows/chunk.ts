import { ApplicationFailure, ContinueAsNew, isCancellation, rootCause } from '@temporalio/workflow';
import type { ChunkPlan } from '../activities/media/chunk.js';
import type { JobState } from '../schema/job.js';
import { cutRound, type Tally, workerId } from './chunk-round.js';
import { countStep } from './control.js';
import type { Pace } from './journal.js';
import { journalOf, mediaBooks, mediaWork } from './media-activities.js';
import { runTracked, type Tracked, type TrackedInput } from './tracked.js';

interface Place {
  startMs: number;
  pace: Pace;
  tally: Tally;
  plan?: ChunkPlan;
}

const [PLAN, CUT] = ['plan_chunks', 'cut_chunks'];
/** With so many lost, the cause is not in single chunks. */
const MAX_FAILED = 10;

async function cutVideo(
  jobId: string,
  { log, control, mayGoOn, restingPoint }: Tracked<Place>,
  place: Place,
  lanes: number,
) {
  const { tally } = place;
  const journal = journalOf(log, { [PLAN]: 1, [CUT]: 49 }, place.pace);
  if (!place.plan) {
    await restingPoint(place);
    journal.startStage(PLAN);
    place.plan = await mediaWork(PLAN).planChunks(jobId);
    log.add({ type: 'pipeline_info', data: place.plan });
    journal.endStage(PLAN, { status: 'done', reused: false, stats: { chunks: place.plan.total_chunks } });
    countStep(control);
  }
  const { file_size, source_duration, total_chunks } = place.plan;

  /** Throughput is in megabytes of the source a second. */
  function speed() {
    const elapsed = Math.max(1, Date.now() - place.startMs) / 1000;
    return { elapsed, throughput_mbps: (file_size * tally.seconds) / source_duration / 1e6 / elapsed };
  }
  function onChunk(): void {
    log.add({ type: 'pipeline_progress', data: speed() });
    journal.advance(CUT, (tally.processed + tally.failed) / total_chunks, { stats: {}, notes: [] });
  }

  const isSound = () => tally.failed < MAX_FAILED;
  while (tally.taken < total_chunks && isSound()) {
    await restingPoint(place);
    if (log.state.current_stage !== CUT) journal.startStage(CUT);
    journal.startWork(CUT);
    await cutRound({ jobId, log, tally, lanes, onChunk, mayGoOn: () => mayGoOn() && isSound() });
  }
  const { processed, failed, firstError } = tally;
  if (failed === 0) journal.endStage(CUT, { status: 'done', reused: false, stats: { chunks: processed } });
  log.add({ type: 'pipeline_complete', data: { total_chunks, processed, failed, ...speed() } });
  if (failed > 0) throw ApplicationFailure.nonRetryable(`${failed} of ${total_chunks} chunks failed; ${firstError}`);
}

/** Cuts a video into chunks that together hold each of its frames once. */
export function chunk(input: TrackedInput<Place>): Promise<JobState> {
  return runTracked(input, async (job) => {
    const { log } = job;
    const tally = { queued: 0, taken: 0, emitted: 0, processed: 0, failed: 0, seconds: 0 };
    const place = input.carried?.place ?? { startMs: Date.now(), pace: { progress: 0, seconds: 0 }, tally };
    const order = await mediaBooks.chunkOrder(input.jobId);
    const tellWorkers = (state: 'idle' | 'stopped') => {
      for (let lane = 0; lane < order.num_workers; lane++)
        log.add({ type: 'worker_status', data: { worker_id: workerId(lane), state } });
    };
    if (!input.carried) {
      log.add({ type: 'pipeline_start', data: { ...order, processor_type: 'ffmpeg' } });
      tellWorkers('idle');
    }
    try {
      await cutVideo(input.jobId, job, place, order.num_workers);
      tellWorkers('stopped');
    } catch (error) {
      if (error instanceof ContinueAsNew) throw error;
      tellWorkers('stopped');
      if (!isCancellation(error))
        log.add({ type: 'pipeline_error', data: { error: rootCause(error) ?? String(error) } });
      throw error;
    }
  });
}
