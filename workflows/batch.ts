import {
  CancellationScope,
  ContinueAsNew,
  executeChild,
  setCurrentDetails,
  sleep,
  workflowInfo,
} from '@temporalio/workflow';
import type { FileOutcome } from '../activities/batch/records.js';
import type { JobState, StageStatus } from '../schema/job.js';
import { batchBooks, batchWork } from './batch-activities.js';
import { CHILD_POLICY, type Round, runFiles } from './batch-files.js';
import { countStep } from './control.js';
import { startOptions } from './start-options.js';
import { runTracked, type TrackedInput } from './tracked.js';

const STAGES = ['scan', 'run_files', 'summarise'] as const;

/** How many settling times a batch gives a file that keeps changing, before it leaves it to the next firing. */
const ROUNDS = 3;

interface Place {
  round: Round;
  found: number;
  done: number;
}

export type BatchInput = TrackedInput<Place> & { searchable: boolean };

export interface FiringInput {
  scheduleId: string;
  searchable: boolean;
}

/** What a schedule starts. A job's workflow must have the job's id, so the batch is a child, named after this run. */
export async function scheduledBatch({ scheduleId, searchable }: FiringInput): Promise<JobState> {
  const id = workflowInfo().firstExecutionRunId;
  const source_name = await batchBooks.openBatch(id, scheduleId);
  try {
    const options = startOptions({ id, kind: 'batch', origin: 'schedule', source_name }, searchable);
    return await executeChild(batch, { ...options, ...CHILD_POLICY, args: [{ jobId: id, searchable }] });
  } catch (error) {
    await CancellationScope.nonCancellable(() => batchBooks.closeBatch(id));
    throw error;
  }
}

function describe({ key, status, job_id, error }: FileOutcome): string {
  if (status === 'waiting') return `${key}: still being copied`;
  if (status === 'skipped' && job_id) return `${key}: the same content as job ${job_id}`;
  return `${key}: ${status}${error ? `: ${error}` : ''}`;
}

/** Scans a prefix, runs each new file as a child, and sums up. Its result is the job's last state. */
export function batch(input: BatchInput): Promise<JobState> {
  const { jobId: batchId, searchable } = input;
  return runTracked(input, async ({ log, control, restingPoint }) => {
    const place = input.carried?.place ?? { round: { number: 0, files: 0, next: 0 }, found: 0, done: 0 };
    const { profile, window, settleSeconds } = await batchBooks.planBatch(batchId);
    const { state } = log;
    if (state.stages.length === 0) state.stages = STAGES.map((name) => ({ name, status: 'pending' }));

    async function stage(name: (typeof STAGES)[number], work: () => Promise<void>): Promise<void> {
      const own = state.stages[STAGES.indexOf(name)];
      const become = (status: StageStatus) => {
        own.status = status;
        log.add({ type: 'transition', data: { status: state.status, stage: name, stage_status: status } });
      };
      if (own.status === 'done') return;
      await restingPoint(place);
      state.current_stage = name;
      if (own.status === 'pending') become('running');
      await log.save();
      await work();
      become('done');
      countStep(control);
    }

    async function scan(number: number): Promise<void> {
      place.round = { number, files: await batchWork('scan').scanBatch(batchId, number), next: 0 };
      if (number === 0) log.log('info', `new files: ${(place.found = place.round.files)}`);
      if (place.round.files > 0 && settleSeconds > 0) await sleep(settleSeconds * 1000, { summary: 'settling time' });
    }

    function onFile(file: FileOutcome): void {
      log.log(file.status === 'failed' ? 'warn' : 'info', describe(file));
      if (file.status === 'waiting') return;
      const progress = (state.progress = ++place.done / place.found);
      log.add({ type: 'progress', data: { stage: 'run_files', stage_progress: progress, progress } });
      setCurrentDetails(`**${place.done} of ${place.found}** files`);
    }

    async function summarise(): Promise<void> {
      const stats = await batchWork('summary').summariseBatch(batchId);
      log.add({ type: 'stats', data: { stage: 'summarise', stats } });
    }

    try {
      await stage('scan', () => scan(0));
      await stage('run_files', async () => {
        while (place.done < place.found) {
          const { round } = place;
          if (round.next < round.files)
            await runFiles(round, { batchId, profile, window, searchable, log, control, onFile });
          else if (round.number + 1 < ROUNDS) await scan(round.number + 1);
          else break;
          await restingPoint(place);
        }
      });
      await stage('summarise', summarise);
    } catch (error) {
      // A batch that is stopped still sums up what it finished.
      if (!(error instanceof ContinueAsNew) && CancellationScope.current().consideredCancelled)
        await CancellationScope.nonCancellable(summarise);
      throw error;
    }
  });
}
