import { once } from 'node:events';
import type { Logger } from '../../workers/logger.js';
import { interruptibly } from '../interrupt.js';

/** Registers a step of the shutdown. The steps run last first. */
export type Defer = (step: () => Promise<unknown>) => void;

/** A worker that has lost Temporal would wait for it forever. */
const SHUTDOWN_MS = 25_000;

/** Starts a service and keeps it up until a signal comes, or until its `running` rejects. */
export function runService(
  logger: Logger,
  start: (defer: Defer) => Promise<{ running?: Promise<unknown> }>,
): Promise<void> {
  return interruptibly(async (signal) => {
    const [steps, signalled] = [[] as Parameters<Defer>[0][], once(signal, 'abort')];
    try {
      const { running = signalled } = await start((step) => steps.unshift(step));
      await Promise.race([signalled, running]);
      logger.info('stopping');
    } finally {
      const deadline = setTimeout(() => {
        logger.error('the shutdown took too long');
        process.exit(1);
      }, SHUTDOWN_MS);
      for (const step of steps)
        await step().catch((error: unknown) => logger.warn({ err: error }, 'a step of the shutdown failed'));
      clearTimeout(deadline);
    }
    logger.info('stopped');
  });
}
