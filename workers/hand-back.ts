import { ApplicationFailure, Context } from '@temporalio/activity';
import type { ActivityInterceptors } from '@temporalio/worker';
import { HANDED_BACK } from '../workflows/hand-back.js';

/**
 * An activity that a stopping worker cuts short has not failed, and another worker should take it at once. Those in
 * `rescheduled` are started anew by their workflow, so that they lose no attempt; the others are retried.
 */
export function handBack(isStopping: () => boolean, rescheduled: readonly string[]): ActivityInterceptors {
  return {
    inbound: {
      async execute(input, next) {
        try {
          return await next(input);
        } catch (error) {
          const { info, cancellationDetails } = Context.current();
          const isFinal =
            cancellationDetails?.cancelRequested || (error instanceof ApplicationFailure && error.nonRetryable);
          if (!isStopping() || isFinal) throw error;
          throw ApplicationFailure.create({
            message: 'its worker was stopped',
            type: HANDED_BACK,
            category: 'BENIGN',
            ...(rescheduled.includes(info.activityType) ? { nonRetryable: true } : { nextRetryDelay: 100 }),
          });
        }
      },
    },
  };
}
