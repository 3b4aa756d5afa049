import { setTimeout } from 'node:timers/promises';
import { ScheduleAlreadyRunning, type ScheduleDescription, ScheduleNotFoundError } from '@temporalio/client';
import { InputError } from '../../schema/errors.js';
import { isFinished } from '../../schema/job.js';
import type { Schedule, ScheduleSettings, Triggered } from '../../schema/requests/schedules.js';
import type { scheduledBatch } from '../../workflows/batch.js';
import { asCode } from '../../workflows/start-options.js';
import { type Gateway, HttpError } from '../route.js';

const LAUNCHER = 'scheduledBatch';

/** A night's firing that Temporal was down for is still made up that day. One scan covers any number of missed ones. */
const CATCH_UP = '23 hours';

const POLL_MS = 100;
const POLLS = 50;

const temporalId = (id: string) => `sightline-${id}`;

export const handleOf = ({ client }: Gateway, id: string) => client.schedule.getHandle(temporalId(id));

export interface OwnSchedule {
  settings: ScheduleSettings;
  description: ScheduleDescription;
}

/** A schedule is Sightline's if the database has it, and Temporal has it start a batch. */
export async function findSchedule(gateway: Gateway, id: string): Promise<OwnSchedule | undefined> {
  const settings = await gateway.db.schedules.find(id);
  if (!settings) return undefined;
  try {
    const description = await handleOf(gateway, id).describe();
    return description.action.workflowType === LAUNCHER ? { settings, description } : undefined;
  } catch (error) {
    if (error instanceof ScheduleNotFoundError) return undefined;
    throw error;
  }
}

export async function createSchedule(gateway: Gateway, settings: ScheduleSettings): Promise<void> {
  const { client, db, searchable } = gateway;
  const { id, cron, time_zone, profile, prefix } = settings;
  try {
    await client.schedule.create<typeof scheduledBatch>({
      scheduleId: temporalId(id),
      spec: { cronExpressions: [cron], timezone: time_zone },
      policies: { overlap: 'SKIP', catchupWindow: CATCH_UP },
      action: {
        type: 'startWorkflow',
        workflowType: LAUNCHER,
        workflowId: temporalId(id),
        taskQueue: 'cpu',
        args: [{ scheduleId: id, searchable }],
        staticSummary: `${profile}: ${asCode(prefix || '/')}`,
      },
    });
  } catch (error) {
    if (error instanceof ScheduleAlreadyRunning)
      throw new HttpError(409, 'conflict', `There is already a schedule called ${id}.`);
    const fault = error instanceof TypeError ? error.message.replace(/^.*Invalid schedule spec: /, '') : undefined;
    if (fault) throw new InputError(`${/time zone/.test(fault) ? 'time_zone' : 'cron'}: ${fault}`);
    throw error;
  }
  await db.schedules.save(settings).catch(async (error: unknown) => {
    await handleOf(gateway, id).delete();
    throw error;
  });
}

export async function showSchedule(
  { db }: Gateway,
  { settings, description: { state, info } }: OwnSchedule,
): Promise<Schedule> {
  const firings = info.recentActions.map(async ({ takenAt, action }) => {
    const job_id = action.workflow.firstExecutionRunId;
    return { at: takenAt.toISOString(), job_id, status: (await db.jobs.find(job_id))?.status ?? 'pending' };
  });
  return {
    ...settings,
    brands: settings.brands ?? null,
    paused: state.paused,
    next_firings: state.paused ? [] : info.nextActionTimes.map((time) => time.toISOString()),
    recent_firings: (await Promise.all(firings)).reverse(),
  };
}

/** Asks until there is an answer, for a few seconds. */
async function soon<Answer>(ask: () => Promise<Answer | undefined | false>): Promise<Answer | undefined> {
  for (let poll = 0; poll < POLLS; poll++) {
    const answer = await ask();
    if (answer) return answer;
    await setTimeout(POLL_MS);
  }
  return undefined;
}

/** Temporal does not say what a trigger led to, so that is read from the schedule's counts. */
export async function triggerSchedule(gateway: Gateway, id: string): Promise<Triggered> {
  const handle = handleOf(gateway, id);
  const statusOf = async (jobId: string) => (await gateway.db.jobs.find(jobId))?.status ?? 'pending';
  // A batch that has just ended counts as running until its launcher has closed too.
  const quiet = await soon(async () => {
    const { info } = await handle.describe();
    const running = info.runningActions.at(0)?.workflow.firstExecutionRunId;
    return !(running && isFinished(await statusOf(running))) && info;
  });
  const before = quiet ?? (await handle.describe()).info;
  await handle.trigger('SKIP');
  const after = await soon(async () => {
    const { info } = await handle.describe();
    return (
      info.numActionsTaken + info.numActionsSkippedOverlap > before.numActionsTaken + before.numActionsSkippedOverlap &&
      info
    );
  });
  const job_id = after?.recentActions.at(-1)?.action.workflow.firstExecutionRunId ?? null;
  if (job_id) await soon(async () => (await statusOf(job_id)) !== 'pending');
  return { job_id, skipped: after?.numActionsTaken === before.numActionsTaken };
}
