import { CancellationScope, workflowInfo } from '@temporalio/workflow';
import type { Plan, PlannedStage } from '../activities/engine/job-activities.js';
import { BLOCK_SECONDS } from '../schema/blocks.js';
import { addStats, type Stats } from '../schema/stats.js';
import { workOf } from './activities.js';
import type { Control } from './control.js';
import type { Journal } from './journal.js';

/** How far the stage in hand has come. Between calls of `runRanges` every block before `nextBlock` is done. */
export interface Cursor {
  taskKey: string;
  nextBlock: number;
  stats: Stats;
}

/** Runs time ranges through a bounded window until the stage is done, the job is paused or its history has grown long. */
export async function runRanges(
  stage: PlannedStage,
  plan: Plan,
  cursor: Cursor,
  control: Control,
  journal: Journal,
): Promise<void> {
  let doneBlocks = cursor.nextBlock;
  async function lane(): Promise<void> {
    while (cursor.nextBlock < plan.blocks && !control.paused && !workflowInfo().continueAsNewSuggested) {
      const first = cursor.nextBlock;
      const end = (cursor.nextBlock = Math.min(plan.blocks, first + plan.blocksPerRange));
      const summary = `${stage.name} ${first * BLOCK_SECONDS}–${end * BLOCK_SECONDS} s`;
      const { stats, notes } = await workOf(stage, summary).runRange(cursor.taskKey, first, end);
      addStats(cursor.stats, stats);
      for (const note of notes) journal.log('info', note);
      doneBlocks += end - first;
      journal.advance(stage.name, doneBlocks / plan.blocks);
    }
  }

  // The first failure stops the other lanes, and is thrown only when none of them is at work any more.
  const failures: unknown[] = [];
  const scope = new CancellationScope();
  const fail = (error: unknown) => {
    failures.push(error);
    scope.cancel();
  };
  await scope.run(() => Promise.all(Array.from({ length: plan.window }, () => lane().catch(fail))));
  if (failures.length > 0) throw failures[0];
}
