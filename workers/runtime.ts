import { DefaultLogger, type LogEntry, makeTelemetryFilterString, Runtime } from '@temporalio/worker';
import type { Logger } from './logger.js';

let installed = false;

/** The worker's own line tells of a failed activity. */
const TOLD_ELSEWHERE = 'Activity failed';

function forward(logger: Logger, { level, message, meta = {} }: LogEntry): void {
  const {
    workflowId: job_id,
    sdkComponent: component,
    activityType: activity,
    taskQueue: queue,
    error: err,
  } = meta as Record<string, unknown>;
  const quiet = message === TOLD_ELSEWHERE || (level !== 'WARN' && level !== 'ERROR');
  logger[quiet ? 'debug' : level === 'WARN' ? 'warn' : 'error'](
    { source: 'temporal', component, job_id, activity, queue, err },
    message,
  );
}

/** With no logger the SDK is silent: its log would break into the progress bar, and a job's state tells its failures. */
export function installRuntime(logger: Logger | undefined, verbose: boolean): void {
  if (installed) return;
  installed = true;
  const plain = verbose ? new DefaultLogger('WARN') : new DefaultLogger('ERROR', () => undefined);
  Runtime.install({
    logger: logger ? new DefaultLogger('INFO', (entry) => forward(logger, entry)) : plain,
    telemetryOptions: { logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} } },
    shutdownSignals: [],
  });
}
