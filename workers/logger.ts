import { type Logger, pino } from 'pino';
import type { Settings } from '../schema/settings.js';
import { redactor } from './redact.js';

export type { Logger };

/** JSON lines on standard error. Secrets are taken out of the finished line, whichever field or message holds them. */
export function createLogger(settings: Settings): Logger {
  const redact = redactor(settings);
  return pino(
    {
      level: settings.logLevel,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    {
      write: (line) =>
        void process.stderr.write(
          `${JSON.stringify(JSON.parse(line), (_, value: unknown) => (typeof value === 'string' ? redact(value) : value))}\n`,
        ),
    },
  );
}
