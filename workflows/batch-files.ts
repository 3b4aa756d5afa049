import {
  CancellationScope,
  type ChildWorkflowHandle,
  ChildWorkflowCancellationType,
  condition,
  ParentClosePolicy,
  rootCause,
  startChild,
  workflowInfo,
} from '@temporalio/workflow';
import type { FileOutcome, FileRef } from '../activities/batch/records.js';
import { batchBooks, batchWork } from './batch-activities.js';
import { pauseSignal, resumeSignal } from './definitions.js';
import { job } from './job.js';
import { inLanes } from './lanes.js';
import { startOptions } from './start-options.js';
import type { Tracked } from './tracked.js';

/** A stop reaches the child, and so does the termination of its parent. */
export const CHILD_POLICY = {
  cancellationType: ChildWorkflowCancellationType.WAIT_CANCELLATION_COMPLETED,
  parentClosePolicy: ParentClosePolicy.REQUEST_CANCEL,
};

/** The list of one scan, and how far it has been taken. */
export interface Round {
  number: number;
  files: number;
  next: number;
}

export interface FileRun extends Pick<Tracked<unknown>, 'log' | 'control'> {
  batchId: string;
  profile: string;
  window: number;
  searchable: boolean;
  onFile: (outcome: FileOutcome) => void;
}

/** Runs a round's files through a bounded window, until none is left or the history is long. No child outlives it. */
export async function runFiles(
  round: Round,
  { batchId, profile, window, searchable, log, control, onFile }: FileRun,
): Promise<void> {
  const children = new Set<ChildWorkflowHandle<typeof job>>();
  let lanes = window;
  let paused = false;

  async function runJob(id: string, key: string): Promise<void> {
    await condition(() => !paused);
    const options = startOptions(
      { id, kind: 'detect', origin: 'schedule', source_name: key, profile: { name: profile } },
      searchable,
    );
    const child = await startChild(job, { ...options, ...CHILD_POLICY, args: [{ jobId: id }] });
    children.add(child);
    log.log('info', `${key}: started as job ${id}`);
    if (paused) await tell(child);
    await child.result().finally(() => children.delete(child));
  }

  async function runFile(file: FileRef): Promise<FileOutcome> {
    let failure: string | null = null;
    try {
      const taken = await batchWork(`file ${file.index + 1} of ${round.files}`).takeBatchFile(file);
      if (taken.status !== 'started' || !taken.job_id) return taken;
      await runJob(taken.job_id, taken.key);
    } catch (error) {
      if (CancellationScope.current().consideredCancelled) await CancellationScope.current().cancelRequested;
      failure = rootCause(error) ?? String(error);
    }
    return batchBooks.closeBatchFile(file, failure);
  }

  async function lane(): Promise<void> {
    for (;;) {
      await condition(() => !paused || round.next >= round.files);
      if (round.next >= round.files || workflowInfo().continueAsNewSuggested) break;
      onFile(await runFile({ batchId, round: round.number, index: round.next++ }));
    }
    lanes--;
  }

  /** The child may have ended meanwhile. */
  const tell = (child: ChildWorkflowHandle<typeof job>) =>
    child.signal(paused ? pauseSignal : resumeSignal).catch(() => undefined);

  /** A video can take hours, so a pause is passed on to the jobs in hand. */
  async function relayPauses(): Promise<void> {
    for (;;) {
      await condition(() => lanes === 0 || control.paused !== paused);
      if (lanes === 0) return;
      paused = control.paused;
      await Promise.all([...children].map(tell));
      log.setStatus(paused ? 'paused' : 'running');
      await log.save();
    }
  }

  await inLanes(window + 1, (index) => (index === 0 ? relayPauses() : lane()));
}
