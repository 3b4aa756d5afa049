import { ActivityFailure, ApplicationFailure } from '@temporalio/workflow';

/** The type of failure with which a stopping worker gives up an activity. */
export const HANDED_BACK = 'HandedBack';

/** Schedules the activity anew whenever a stopping worker hands it back, so that restarts use up none of its attempts. */
export const outlastingWorkers =
  <Args extends unknown[], Result>(activity: (...args: Args) => Promise<Result>) =>
  async (...args: Args): Promise<Result> => {
    for (;;) {
      try {
        return await activity(...args);
      } catch (error) {
        const cause = error instanceof ActivityFailure ? error.cause : undefined;
        if (!(cause instanceof ApplicationFailure && cause.type === HANDED_BACK)) throw error;
      }
    }
  };
