import { once } from 'node:events';
import { requireTokenOffLoopback } from '../../media/access.js';
import { InputError } from '../../schema/errors.js';
import { readSettings } from '../../schema/settings.js';
import { interruptibly } from '../interrupt.js';
import { ensureParts } from '../parts.js';
import { print, showDownload } from '../terminal.js';
import { openService } from './service.js';

export interface ServeFlags {
  host: string;
  port: string;
  worker: boolean;
}

/** Serves until a signal comes. Open jobs stay in Temporal, and go on at the next start. */
export async function serve({ host, port, worker }: ServeFlags): Promise<void> {
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65535)
    throw new InputError(`--port ${port}: must be a whole number from 0 to 65535`);
  if (!host) throw new InputError('--host: must be a name or an address');
  const settings = readSettings();
  requireTokenOffLoopback(host, settings.token);
  const parts = await ensureParts(settings, showDownload);
  await interruptibly(async (signal) => {
    const stopped = once(signal, 'abort');
    const { url, engine, logger, close } = await openService(settings, parts, { host, port: Number(port), worker });
    try {
      print(`Sightline: ${url}`);
      if (engine.temporalUiUrl) print(`Temporal's Web UI: ${engine.temporalUiUrl}`);
      logger.info({ url, worker }, 'serving');
      await Promise.race([stopped, engine.running.then(() => stopped)]);
      logger.info('shutting down');
    } finally {
      await close();
    }
  });
}
