import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Pool } from './pool.js';

/** Everything that this process serves at `/metrics`. */
export const registry = new Registry();
collectDefaultMetrics({ register: registry });

const registers = [registry];

export const stageSeconds = new Histogram({
  name: 'sightline_stage_duration_seconds',
  help: 'From the start of a stage to its end, for stages that were computed.',
  labelNames: ['stage'],
  buckets: [0.1, 0.5, 2, 10, 30, 120, 600, 1800, 7200],
  registers,
});

export const stagesEnded = new Counter({
  name: 'sightline_stages_total',
  help: 'Stages that ended: done, reused, skipped or failed.',
  labelNames: ['stage', 'outcome'],
  registers,
});

export const jobsEnded = new Counter({
  name: 'sightline_jobs_total',
  help: 'Jobs that ended: completed, failed or cancelled.',
  labelNames: ['status'],
  registers,
});

export const activityFailures = new Counter({
  name: 'sightline_activity_failures_total',
  help: 'Attempts of an activity that failed.',
  labelNames: ['activity'],
  registers,
});

export const inferenceSeconds = new Histogram({
  name: 'sightline_inference_duration_seconds',
  help: 'Requests to the inference server.',
  labelNames: ['route', 'status'],
  registers,
});

const pools = new Set<Pool>();

export const watchPool = (pool: Pool): void => void pools.add(pool);

new Gauge({
  name: 'sightline_pool_slots',
  help: 'Slots of the process pool that are busy or idle, and pieces of work that are waiting for one.',
  labelNames: ['state'],
  registers,
  collect() {
    this.reset();
    for (const pool of pools) for (const [state, count] of Object.entries(pool.slots.use())) this.inc({ state }, count);
  },
});
