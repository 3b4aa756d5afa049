import { resolve } from 'node:path';
import { requireTokenOffLoopback } from '../../media/access.js';
import { hashFile } from '../../media/store.js';
import { InputError } from '../../schema/errors.js';
import { readSettings } from '../../schema/settings.js';
import { startServer } from '../../workers/http.js';
import { inferenceRoutes } from '../../workers/inference/routes.js';
import { createLogger } from '../../workers/logger.js';
import { watchPool } from '../../workers/metrics.js';
import { Pool } from '../../workers/pool.js';
import { ensureParts } from '../parts.js';
import { runService } from './service.js';

export interface InferenceFlags {
  host: string;
  port: number;
  yolo?: string[];
}

async function byHash(paths: readonly string[]): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const path of paths) {
    const hash = await hashFile(path).catch(() => {
      throw new InputError(`--yolo: ${path} can't be read`);
    });
    found.set(hash, resolve(path));
  }
  return found;
}

export async function inference({ host, port, yolo = [] }: InferenceFlags): Promise<void> {
  const settings = readSettings();
  const logger = createLogger(settings);
  requireTokenOffLoopback(host, settings.token);
  const yoloPaths = await byHash(yolo);
  await runService(logger, async (defer) => {
    const pool = new Pool(
      settings,
      await ensureParts({ ...settings, temporal: { ...settings.temporal, address: 'unused' } }),
    );
    defer(() => pool.close());
    watchPool(pool);
    const device = await pool.device();
    const server = await startServer(
      { host, port, token: settings.token, logger },
      inferenceRoutes(pool, settings.cores, yoloPaths),
    );
    defer(() => server.close());
    logger.info(
      { url: server.url, cores: settings.cores, device, yolo: Object.fromEntries(yoloPaths) },
      'inference server started',
    );
    return {};
  });
}
