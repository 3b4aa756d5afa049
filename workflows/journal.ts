import { setCurrentDetails, upsertSearchAttributes, workflowInfo } from '@temporalio/workflow';
import type { Plan, StageOutcome } from '../activities/engine/job-activities.js';
import type { WorkResult } from '../activities/engine/work.js';
import type { StageState } from '../schema/job.js';
import type { EventLog } from './event-log.js';
import { SEARCH_ATTRIBUTES } from './start-options.js';

/** Progress that took work, and the time that it took. Reused stages and pauses say nothing of the pace. */
export interface Pace {
  progress: number;
  seconds: number;
}

/** Tells how a job's stages go: in its state, its events and Temporal's Web UI. */
export class Journal {
  private readonly shares: Map<string, number>;
  private sinceMs = Date.now();

  constructor(
    private readonly log: EventLog,
    { stages }: Plan,
    private readonly pace: Pace,
  ) {
    const total = stages.reduce((sum, { cost }) => sum + cost, 0);
    this.shares = new Map(stages.map(({ name, cost }) => [name, cost / total]));
    if (log.state.stages.length === 0) log.state.stages = stages.map(({ name }) => ({ name, status: 'pending' }));
  }

  private setStage(stage: StageState): void {
    const { state } = this.log;
    state.stages = state.stages.map((each) => (each.name === stage.name ? stage : each));
    this.log.add({ type: 'transition', data: { status: state.status, stage: stage.name, stage_status: stage.status } });
    this.showDetails();
  }

  private showDetails(): void {
    const { progress, stages } = this.log.state;
    setCurrentDetails(
      [`**${Math.floor(progress * 100)}%**`, '', ...stages.map(({ name, status }) => `- \`${name}\`: ${status}`)].join(
        '\n',
      ),
    );
  }

  private progressAt(stage: string, stageProgress: number): number {
    let progress = 0;
    for (const [name, share] of this.shares) {
      if (name === stage) return Math.min(1, progress + share * stageProgress);
      progress += share;
    }
    return progress;
  }

  startStage(name: string): void {
    this.log.state.current_stage = name;
    this.setStage({ name, status: 'running' });
  }

  /** The stage has real work to do from now on. */
  startWork(name: string): void {
    this.sinceMs = Date.now();
    const attributes = workflowInfo().typedSearchAttributes;
    if (attributes.get(SEARCH_ATTRIBUTES.kind) && attributes.get(SEARCH_ATTRIBUTES.stage) !== name) {
      upsertSearchAttributes([{ key: SEARCH_ATTRIBUTES.stage, value: name }]);
    }
  }

  advance(stage: string, stageProgress: number, { notes, latest }: WorkResult, level: 'info' | 'warn' = 'info'): void {
    const { log, pace } = this;
    for (const note of notes) log.log(level, note);
    if (latest) log.add({ type: 'boxes', data: { stage, ...latest } });
    const progress = this.progressAt(stage, stageProgress);
    pace.progress += progress - log.state.progress;
    pace.seconds += (Date.now() - this.sinceMs) / 1000;
    this.sinceMs = Date.now();
    log.state.progress = progress;
    if (pace.progress > 0) log.state.seconds_left = ((1 - progress) * pace.seconds) / pace.progress;
    log.add({ type: 'progress', data: { stage, stage_progress: stageProgress, progress } });
    this.showDetails();
  }

  endStage(name: string, outcome: StageOutcome): void {
    this.log.state.progress = this.progressAt(name, 1);
    if (outcome.status === 'done') {
      this.log.add({ type: 'stats', data: { stage: name, stats: outcome.stats } });
      this.setStage({ name, status: 'done', reused: outcome.reused });
    } else {
      this.log.log(outcome.expected ? 'info' : 'warn', `skipped: ${outcome.reason}`);
      this.setStage({ name, status: 'skipped', reason: outcome.reason });
    }
  }
}
