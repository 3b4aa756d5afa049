import { setHandler } from '@temporalio/workflow';
import type { Plan, StageOutcome } from '../activities/engine/job-activities.js';
import type { EventBody, JobEvent, JobState, JobStatus, StageStatus } from '../schema/job.js';
import { eventsQuery, statusQuery } from './definitions.js';

const KEPT_EVENTS = 500;

/** Plain data, so that it survives a continue-as-new. */
export interface JournalData {
  state: JobState;
  events: JobEvent[];
  /** Progress that took work, and the time that it took. Reused stages and pauses say nothing of the pace. */
  worked: { progress: number; seconds: number };
}

export function newJournal(): JournalData {
  const state: JobState = {
    status: 'pending',
    current_stage: null,
    progress: 0,
    seconds_left: null,
    stages: [],
    error: null,
  };
  return { state, events: [], worked: { progress: 0, seconds: 0 } };
}

/** A job's state and its numbered events, which the two queries read. */
export class Journal {
  private shares = new Map<string, number>();
  private lastAdvanceMs = Date.now();

  constructor(readonly data: JournalData) {
    setHandler(statusQuery, () => data.state);
    setHandler(eventsQuery, (after = 0) => data.events.filter(({ id }) => id > after));
  }

  get state(): JobState {
    return this.data.state;
  }

  private add(body: EventBody): void {
    const { events } = this.data;
    events.push({ ...body, id: (events.at(-1)?.id ?? 0) + 1, at: Date.now() });
    if (events.length > KEPT_EVENTS) events.shift();
  }

  private setStage(stage: string, status: StageStatus, more = {}): void {
    this.state.stages = this.state.stages.map((each) =>
      each.name === stage ? { name: stage, status, ...more } : each,
    );
    this.add({ type: 'transition', data: { status: this.state.status, stage, stage_status: status } });
  }

  private progressAt(stage: string, stageProgress: number): number {
    let progress = 0;
    for (const [name, share] of this.shares) {
      if (name === stage) return progress + share * stageProgress;
      progress += share;
    }
    return progress;
  }

  follow({ stages }: Plan): void {
    const total = stages.reduce((sum, { cost }) => sum + cost, 0);
    this.shares = new Map(stages.map(({ name, cost }) => [name, cost / total]));
    if (this.state.stages.length === 0) this.state.stages = stages.map(({ name }) => ({ name, status: 'pending' }));
  }

  setStatus(status: JobStatus): void {
    this.state.status = status;
    this.lastAdvanceMs = Date.now();
    this.add({ type: 'transition', data: { status, stage: this.state.current_stage, stage_status: null } });
  }

  /** Says a thing once, however many ranges report it. */
  log(level: 'info' | 'warn' | 'error', message: string): void {
    const stage = this.state.current_stage;
    const said = this.data.events.some(
      ({ type, data }) => type === 'log' && data.stage === stage && data.message === message,
    );
    if (!said) this.add({ type: 'log', data: { level, stage, message } });
  }

  startStage(stage: string): void {
    this.state.current_stage = stage;
    this.setStage(stage, 'running');
  }

  advance(stage: string, stageProgress: number): void {
    const { state, worked } = this.data;
    const progress = this.progressAt(stage, stageProgress);
    worked.progress += progress - state.progress;
    worked.seconds += (Date.now() - this.lastAdvanceMs) / 1000;
    this.lastAdvanceMs = Date.now();
    state.progress = progress;
    if (worked.progress > 0) state.seconds_left = Math.max(0, ((1 - progress) * worked.seconds) / worked.progress);
    this.add({ type: 'progress', data: { stage, stage_progress: stageProgress, progress } });
  }

  endStage(stage: string, outcome: StageOutcome): void {
    this.state.progress = Math.min(1, this.progressAt(stage, 1));
    if (outcome.status === 'done') this.add({ type: 'stats', data: { stage, stats: outcome.stats } });
    this.setStage(
      stage,
      outcome.status,
      outcome.status === 'done' ? { reused: outcome.reused } : { reason: outcome.reason },
    );
  }

  end(status: JobStatus, error: string | null = null): void {
    const unfinished = this.state.stages.find((stage) => stage.status === 'running');
    if (error) this.log('error', error);
    Object.assign(
      this.state,
      { status, error, seconds_left: null },
      status === 'completed' && { progress: 1, current_stage: null },
    );
    if (unfinished) this.setStage(unfinished.name, status === 'failed' ? 'failed' : 'pending');
    this.add({ type: 'job_complete', data: { status, error } });
  }
}
