import { setMaxListeners } from 'node:events';
import { type WorkflowExecutionDescription, WorkflowNotFoundError } from '@temporalio/client';
import type { Job } from '../db/jobs.js';
import { endedState, isFinished } from '../schema/job.js';
import { Queue } from '../schema/profile.js';
import { type Gateway, HttpError } from './route.js';

export type Services = Pick<Gateway, 'client' | 'db' | 'logger' | 'settings'>;

const CALL_MS = 5000;
/** How long after its row a job's workflow may still be about to start. */
const START_MS = 60_000;
/** An idle worker renews its poll each minute. */
const POLLER_MS = 75_000;
const POLLERS_KEPT_MS = 1000;
const TASK_TYPES = { workflow: 1, activity: 2 };
const SCHEDULED = 1;

/** Temporal's client would otherwise retry for minutes. */
export const promptly = <Result>({ client }: Pick<Gateway, 'client'>, call: () => Promise<Result>) =>
  client.withDeadline(Date.now() + CALL_MS, call);

const isOpen = (run?: WorkflowExecutionDescription) =>
  ['RUNNING', 'CONTINUED_AS_NEW', 'PAUSED'].includes(run?.status.name ?? '');

/** What Temporal's server knows of jobs. None of it needs a worker. */
export class JobWorkflows {
  private readonly polled = new Map<string, { atMs: number; answer: Promise<boolean> }>();

  private readonly closing = new AbortController();

  constructor(private readonly services: Services) {
    setMaxListeners(0, this.closing.signal);
  }

  async call<Result>(call: () => Promise<Result>): Promise<Result> {
    const { signal } = this.closing;
    if (signal.aborted) throw new HttpError(503, 'unavailable', 'The gateway is shutting down.');
    return this.services.client.withAbortSignal(signal, () => promptly(this.services, call));
  }

  /** Cancels the calls under way. One that is retried after the connection has closed would throw from a timer. */
  close(): void {
    this.closing.abort();
  }

  private describe(id: string): Promise<WorkflowExecutionDescription | undefined> {
    return this.call(() => this.services.client.workflow.getHandle(id).describe()).catch((error: unknown) => {
      if (error instanceof WorkflowNotFoundError) return undefined;
      throw error;
    });
  }

  private async mayYetAppear(job: Job): Promise<boolean> {
    const { databaseUrl, temporal } = this.services.settings;
    if (job.origin === 'command' && databaseUrl && !temporal.address) return true; // It may be on another host's Temporal.
    if (job.status !== 'pending') return false;
    if (Date.now() - job.created_at.getTime() < START_MS) return true;
    const starters = job.parent_id ? [`replay-${job.id}`, job.parent_id, job.id] : [];
    for (const id of starters) if (isOpen(await this.describe(id))) return true;
    return false;
  }

  /** Gives the job as it is now, with its open run. One whose workflow was ended from outside, or is gone, is ended here. */
  async settle(job: Job): Promise<{ job: Job; run?: WorkflowExecutionDescription }> {
    if (isFinished(job.status)) return { job };
    const run = await this.describe(job.id);
    if (run ? isOpen(run) : await this.mayYetAppear(job)) return { job, run };
    const { db, logger } = this.services;
    const latest = await db.jobs.get(job.id);
    if (isFinished(latest.status)) return { job: latest };
    const ending = run?.status.name.toLowerCase().replace('_', ' ');
    const status = ending === 'terminated' || ending === 'cancelled' ? 'cancelled' : 'failed';
    const cause = ending ? `Its workflow ended in Temporal as ${ending}.` : 'Its workflow is no longer in Temporal.';
    await db.jobs.saveState(job.id, endedState(latest.state, status, cause));
    logger.warn({ job_id: job.id }, cause);
    return { job: await db.jobs.get(job.id) };
  }

  private hasWorker(name: string, type: keyof typeof TASK_TYPES): Promise<boolean> {
    const known = this.polled.get(`${name} ${type}`);
    if (known && Date.now() - known.atMs < POLLERS_KEPT_MS) return known.answer;
    const { workflowService, options } = this.services.client;
    const request = { namespace: options.namespace, taskQueue: { name }, taskQueueType: TASK_TYPES[type] };
    const answer = this.call(() => workflowService.describeTaskQueue(request)).then(({ pollers }) =>
      pollers.some(({ lastAccessTime }) => Date.now() - Number(lastAccessTime?.seconds) * 1000 < POLLER_MS),
    );
    this.polled.set(`${name} ${type}`, { atMs: Date.now(), answer });
    return answer;
  }

  /** Without one, no query is answered. */
  hasWorkflowWorker(): Promise<boolean> {
    return this.hasWorker('cpu', 'workflow');
  }

  /** A queue on which the run's activities wait and nobody polls. A worker that is busy with this run polls no more. */
  async unservedQueue({ raw }: WorkflowExecutionDescription): Promise<Queue | null> {
    for (const queue of Queue.options) {
      const pending =
        raw.pendingActivities?.filter(({ activityOptions }) => activityOptions?.taskQueue?.name === queue) ?? [];
      const waits = pending.length > 0 && pending.every(({ state }) => Number(state) === SCHEDULED);
      if (waits && !(await this.hasWorker(queue, 'activity'))) return queue;
    }
    return null;
  }
}
