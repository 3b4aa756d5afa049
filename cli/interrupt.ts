import { setMaxListeners } from 'node:events';

export class Interrupted extends Error {
  constructor() {
    super('Cancelled. Run the command again to go on from what was finished.');
  }
}

/** npm passes on the Ctrl-C that the terminal has already sent, so one key press arrives twice. */
const REPEAT_MS = 1000;

/** Runs `work` with a signal that Ctrl-C aborts. A second Ctrl-C ends the process without waiting. */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  let firstMs = 0;
  const interrupt = () => {
    if (firstMs && Date.now() - firstMs > REPEAT_MS) process.exit(130);
    firstMs ||= Date.now();
    controller.abort(new Interrupted());
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } catch (error) {
    controller.signal.throwIfAborted();
    throw error;
  } finally {
    for (const signal of signals) process.off(signal, interrupt);
  }
}
