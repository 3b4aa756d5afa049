import { fileURLToPath } from 'node:url';
import {
  DefaultLogger,
  makeTelemetryFilterString,
  NativeConnection,
  type NativeConnectionOptions,
  Runtime,
  Worker,
} from '@temporalio/worker';
import { jobActivities } from '../activities/engine/job-activities.js';
import { stageActivities } from '../activities/engine/stage-activities.js';
import { batchActivities } from '../activities/batch/index.js';
import { mediaActivities } from '../activities/media/index.js';
import type { Ffmpeg } from '../media/ffmpeg.js';
import type { Database } from '../db/database.js';
import { sweepScratch } from '../media/scratch.js';
import type { Stores } from '../media/store.js';
import type { Queue } from '../schema/profile.js';
import type { Settings } from '../schema/settings.js';
import type { Logger } from './logger.js';
import type { Pool } from './pool.js';

export const WORKFLOW_BUNDLE = fileURLToPath(new URL('../workflows/bundle.js', import.meta.url));

export interface WorkerOptions {
  queues: readonly Queue[];
  settings: Settings;
  temporal: NativeConnectionOptions;
  db: Database;
  stores: Stores;
  pool: Pool;
  ffmpeg: Ffmpeg;
  logger?: Logger;
}

export interface RunningWorkers {
  /** Rejects if a worker gives up. */
  running: Promise<unknown>;
  stop(): Promise<void>;
}

let runtimeInstalled = false;

/** The SDK's log would break into the progress bar, and a job's failures reach the user through its state. */
function installRuntime(verbose: boolean): void {
  if (runtimeInstalled) return;
  runtimeInstalled = true;
  Runtime.install({
    logger: verbose ? new DefaultLogger('WARN') : new DefaultLogger('ERROR', () => undefined),
    telemetryOptions: { logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} } },
    shutdownSignals: [],
  });
}

/** Polls the given task queues. Workflows run on the `cpu` queue. */
export async function startWorkers({
  queues,
  settings,
  temporal,
  db,
  stores,
  pool,
  ffmpeg,
}: WorkerOptions): Promise<RunningWorkers> {
  if (queues.length === 0) return { running: new Promise(() => undefined), stop: () => Promise.resolve() };
  installRuntime(settings.debug);
  const [connection] = await Promise.all([NativeConnection.connect(temporal), sweepScratch()]);
  const work = stageActivities({ stores, submit: pool.submit });
  const workflows = {
    activities: { ...work, ...jobActivities({ db, stores, settings }), ...mediaActivities({ db, stores, settings, ffmpeg }), ...batchActivities({ db, stores, settings, ffmpeg }) },
    workflowBundle: { codePath: WORKFLOW_BUNDLE },
    workflowThreadPoolSize: 1,
    maxCachedWorkflows: 100,
    stickyQueueScheduleToStartTimeout: 2000,
  };
  const workers = await Promise.all(
    queues.map((queue) =>
      Worker.create({
        connection,
        namespace: settings.temporal.namespace,
        taskQueue: queue,
        ...(queue === 'cpu' ? workflows : { activities: work }),
        // One more than the cores keeps the pool fed, and leaves the other ranges to other hosts.
        maxConcurrentActivityTaskExecutions: settings.cores + 1,
        // A cancel comes back with a heartbeat.
        maxHeartbeatThrottleInterval: '1 second',
      }),
    ),
  );
  const runs = workers.map((worker) => worker.run());
  const running = Promise.all(runs);
  running.catch(() => undefined);
  return {
    running,
    async stop() {
      for (const worker of workers) if (worker.getState() === 'RUNNING') worker.shutdown();
      await Promise.allSettled(runs);
      await connection.close();
    },
  };
}
