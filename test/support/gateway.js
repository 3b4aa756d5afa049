import { openService } from '../../dist/cli/serve/service.js';
import { readSettings } from '../../dist/schema/settings.js';
import { apiClient } from './api-client.js';
import { parts } from './parts.js';
import { scratchFolder } from './scratch.js';

/** The engine and the gateway in this process, on a fresh home unless `env` names one, with a client's methods. */
export async function startGateway({ env, worker = true } = {}) {
  const settings = readSettings({ SIGHTLINE_HOME: scratchFolder(), SIGHTLINE_CORES: '2', LOG_LEVEL: 'error', ...env });
  const { url, engine, close } = await openService(settings, parts, { host: '127.0.0.1', port: 0, worker });
  return { ...apiClient(url, settings.token), engine, settings, close };
}
