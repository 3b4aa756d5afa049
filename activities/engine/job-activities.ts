import type { Database } from '../../db/database.js';
import type { Job } from '../../db/jobs.js';
import type { StageOutput } from '../../db/stage-outputs.js';
import { findJson, fingerprint, getJson, putJson, type Stores } from '../../media/store.js';
import type { JobState } from '../../schema/job.js';
import { BLOCK_SECONDS, blockCount } from '../../schema/blocks.js';
import { durationOf } from '../../schema/media.js';
import type { Queue } from '../../schema/profile.js';
import type { Stats } from '../../schema/stats.js';
import type { Settings } from '../../schema/settings.js';
import { stageNamed } from '../registry.js';
import type { Task } from './stage.js';
import type { WorkResult } from './work.js';

export interface PlannedStage {
  name: string;
  queue: Queue;
  splitByTime: boolean;
  cost: number;
}

export interface Plan {
  stages: PlannedStage[];
  blocks: number;
  blocksPerRange: number;
  window: number;
}

export type StageOutcome = { status: 'skipped'; reason: string } | { status: 'done'; reused: boolean; stats: Stats };

/** Written last in a stage's folder: with it there, the results are whole. */
interface Marker {
  output: unknown;
  stats: Stats;
}

const markerKey = (task: Task) => `${task.key}/done.json`;

function routedAround(job: Job, stage: string, earlier: Map<string, StageOutput>): string | undefined {
  for (const rule of job.profile.pipeline.routing_rules) {
    const count = earlier.get(rule.source)?.stats[rule.stat] ?? 0;
    if (rule.stage === stage && count < rule.at_least) {
      return `${rule.source} counted ${count} ${rule.stat}, and the profile asks for ${rule.at_least}`;
    }
  }
  const lacking = stageNamed(stage).inputs.find((input) => earlier.get(input)?.status !== 'done');
  return lacking && `it needs ${lacking}, which was skipped`;
}

/** The short bookkeeping steps of a job. Each can run twice without harm. */
export function jobActivities({ db, stores, settings }: { db: Database; stores: Stores; settings: Settings }) {
  async function record(job: Job, stage: string, outcome: StageOutcome, result?: { task: Task; output: unknown }) {
    const { stages } = job.profile.pipeline;
    const stats = outcome.status === 'done' ? outcome.stats : {};
    await db.transaction(async (tables) => {
      await tables.stageOutputs.save({
        job_id: job.id,
        stage_name: stage,
        status: outcome.status,
        reason: outcome.status === 'skipped' ? outcome.reason : null,
        key: result?.task.key ?? null,
        output: result?.output,
        stats,
      });
      const { id: job_id, timeline_id, config_overrides } = job;
      await tables.checkpoints.save(
        { job_id, timeline_id, stage_name: stage, config_overrides, stats },
        stages[stages.indexOf(stage) - 1],
      );
      if (result) await stageNamed(stage).record?.(result.task, result.output, tables, stores);
    });
    return outcome;
  }

  return {
    async planJob(jobId: string): Promise<Plan> {
      const job = await db.jobs.get(jobId);
      const { stages, range_seconds, window } = job.profile.pipeline;
      const blocks = blockCount(durationOf(await db.timelines.get(job.timeline_id)));
      return {
        stages: stages
          .map(stageNamed)
          .map(({ name, queue, splitByTime, cost }) => ({ name, queue, splitByTime, cost })),
        blocks,
        // A short video gets short ranges, so that it still fills the window.
        blocksPerRange: Math.min(Math.floor(range_seconds / BLOCK_SECONDS), Math.ceil(blocks / window)),
        window,
      };
    },

    /** Settles a stage that is skipped or whose results are already stored; otherwise gives the key of its task. */
    async openStage(jobId: string, name: string): Promise<StageOutcome | { status: 'running'; taskKey: string }> {
      const stage = stageNamed(name);
      const [job, earlier] = await Promise.all([db.jobs.get(jobId), db.stageOutputs.ofJob(jobId)]);
      const inputs: Task['inputs'] = {};
      for (const input of [...stage.inputs, ...(stage.optionalInputs ?? [])]) {
        const { key, output } = earlier.get(input) ?? {};
        if (key) inputs[input] = { key, output };
      }
      const unkeyed = {
        stage: name,
        job: { id: job.id, profile: job.profile.name, sourceName: job.source_name },
        timeline: await db.timelines.get(job.timeline_id),
        brands: job.brands,
        config: stage.config.parse(job.profile.configs[name]),
        configs: job.profile.configs,
        inputs,
      };
      const reason = routedAround(job, name, earlier) ?? stage.skip?.(unkeyed, settings);
      if (reason) return record(job, name, { status: 'skipped', reason });

      const inputKeys = Object.values(inputs).map((input) => input?.key);
      const identity = fingerprint([stage.version, unkeyed.config, inputKeys, await stage.dependsOn?.(unkeyed)]);
      const task: Task = { ...unkeyed, key: `cache/${job.timeline_id}/${name}/${identity}` };
      const marker = await findJson<Marker>(stores.out, markerKey(task));
      if (marker) {
        const stats = { ...marker.stats, cpu_seconds: 0, wall_seconds: 0 };
        return record(job, name, { status: 'done', reused: true, stats }, { task, output: marker.output });
      }
      const taskKey = `jobs/${job.id}/tasks/${name}-${identity}.json`;
      await putJson(stores.out, taskKey, task);
      return { status: 'running', taskKey };
    },

    async closeStage(taskKey: string, result: Omit<WorkResult, 'notes'>): Promise<StageOutcome> {
      const task = await getJson<Task>(stores.out, taskKey);
      const job = await db.jobs.get(task.job.id);
      if (result.skipped) return record(job, task.stage, { status: 'skipped', reason: result.skipped });
      const stage = stageNamed(task.stage);
      const blocks = blockCount(durationOf(task.timeline));
      const output = stage.output.parse(stage.splitByTime ? (stage.describe?.(task) ?? { blocks }) : result.output);
      await putJson(stores.out, markerKey(task), { output, stats: result.stats } satisfies Marker);
      return record(job, task.stage, { status: 'done', reused: false, stats: result.stats }, { task, output });
    },

    saveState: (jobId: string, state: JobState): Promise<void> => db.jobs.saveState(jobId, state),
  };
}

export type JobActivities = ReturnType<typeof jobActivities>;
