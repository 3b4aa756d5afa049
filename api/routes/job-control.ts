import type { SignalDefinition } from '@temporalio/common';
import { isFinished } from '../../schema/job.js';
import { JobParams, PauseAfterStageRequest, StartedJob, StatusReply } from '../../schema/requests/job.js';
import {
  cancelSignal,
  pauseAfterStageSignal,
  pauseSignal,
  resumeSignal,
  stepSignal,
} from '../../workflows/definitions.js';
import { storedState } from '../live-jobs.js';
import { type Gateway, HttpError, type Route, route } from '../route.js';

const SIGNALS = [
  ['pause', pauseSignal, 'Pause once the time ranges in hand are done'],
  ['resume', resumeSignal, 'Go on after a pause'],
  ['step', stepSignal, 'Run to the end of one stage, then pause'],
  ['stop', cancelSignal, 'Cancel, keeping what is finished'],
] as const;

const SIGNALLING = { method: 'post' as const, params: JobParams, reply: StatusReply, errors: [409] };

/** Gives the state from after the signal. */
async function send<Args extends unknown[]>(
  { live, logger }: Gateway,
  job_id: string,
  signal: SignalDefinition<Args>,
  ...args: Args
) {
  await live.signal(job_id, signal, ...args);
  logger.info({ job_id, signal: signal.name }, 'signal sent');
  return { job_id, ...(await live.status(job_id, 0)).state };
}

export const controlRoutes: Route[] = [
  ...SIGNALS.map(([name, signal, summary]) =>
    route({
      ...SIGNALLING,
      path: `/detect/${name}/{job_id}`,
      summary,
      handle: ({ params }, gateway) => send(gateway, params.job_id, signal),
    }),
  ),
  route({
    ...SIGNALLING,
    path: '/detect/pause-after-stage/{job_id}',
    summary: 'Pause after each stage, or no longer',
    body: PauseAfterStageRequest,
    handle: ({ params, body }, gateway) => send(gateway, params.job_id, pauseAfterStageSignal, body.enabled),
  }),
  route({
    method: 'get',
    path: '/detect/status/{job_id}',
    summary: 'How far a job has come',
    params: JobParams,
    reply: StatusReply,
    handle: async ({ params: { job_id } }, { live }) => ({ job_id, ...(await live.status(job_id)).state }),
  }),
  route({
    method: 'post',
    path: '/detect/clear/{job_id}',
    summary: "Discard a finished job's events and overlays; its results stay",
    params: JobParams,
    reply: StartedJob,
    errors: [409],
    async handle({ params }, { db, stores, live }) {
      const job = await live.settled(params.job_id);
      if (!isFinished(job.status))
        throw new HttpError(409, 'job_not_finished', `The job is ${job.status}; stop it first.`);
      await db.jobEvents.close(job.id, storedState(job));
      await db.jobEvents.clear(job.id);
      if (job.timeline_id) await stores.out.removeFolder(`overlays/${job.timeline_id}/${job.id}`);
      return { job_id: job.id };
    },
  }),
];
