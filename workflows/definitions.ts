import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { JobEvent, JobState } from '../schema/job.js';

/** A job's workflow has the job's id, so starting it twice is harmless. */
export const JOB_WORKFLOW = 'job';

/** Starts no further time range; those in hand finish first. */
export const pauseSignal = defineSignal('pause');
export const resumeSignal = defineSignal('resume');
/** Runs to the end of one stage, then pauses. */
export const stepSignal = defineSignal('step');
/** Stops at once, and keeps what was finished. */
export const cancelSignal = defineSignal('cancel');

export const statusQuery = defineQuery<JobState>('status');
/** The kept events that are numbered above the argument. */
export const eventsQuery = defineQuery<JobEvent[], [after: number]>('events');
