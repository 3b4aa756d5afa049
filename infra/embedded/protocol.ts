/**
 * Each embedded server has a folder and, while it runs, one supervisor process. A command holds the server by keeping
 * a connection to the supervisor's socket open. The kernel closes that connection however the command ends, and the
 * supervisor stops the server when the last one closes.
 */

export type ServerSpec = { name: 'temporal'; cli: string; namespace: string } | { name: 'postgres' };
export type ServerName = ServerSpec['name'];

export interface TemporalInfo {
  address: string;
  uiUrl: string;
  namespaces: string[];
}

export interface PostgresInfo {
  address: string;
  url: string;
}

/** A command sends these as lines. `hold` is answered once the server is ready, `peek` at once, `release` by closing. */
export type Request = 'hold' | 'peek' | 'release';

/** One line of JSON. `fresh` is true for the first holder only. */
export interface Reply<Info = unknown> {
  info?: Info;
  fresh?: boolean;
  error?: string;
}

export const LOG_FILE = 'server.log';
export const LOOPBACK = '127.0.0.1';

/** The servers see none of the user's keys, and none of the `PG*` and `TEMPORAL_*` variables meant for other servers. */
export function serverEnvironment(): NodeJS.ProcessEnv {
  const { PATH, TMPDIR, LD_LIBRARY_PATH } = process.env;
  return { PATH, TMPDIR, LD_LIBRARY_PATH, HOME: '/nonexistent', LC_ALL: 'C', TEMPORAL_VERSION_CHECK_DISABLED: '1' };
}
