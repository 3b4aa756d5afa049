import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, stat, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Child, stopOrphan } from './children.js';
import { LOG_FILE } from './protocol.js';

export interface StartContext {
  folder: string;
  /** The server's own files. */
  data: string;
  /** `data` is empty. */
  isNew: boolean;
  /** What has been logged since this attempt began. */
  readLog: () => Promise<string>;
}

export interface EmbeddedServer {
  start: (context: StartContext) => Promise<{ child: Child; info: unknown; isReady: () => Promise<boolean> }>;
  /** How long it may take to stop before it is killed. */
  graceMs: number;
  /** Removes what `start` made outside the folder, in this run or in one that was killed. */
  cleanUp?: (folder: string) => Promise<void>;
}

const READY_TIMEOUT_MS = 120_000;
const MAX_LOG_BYTES = 4 << 20;
/** Another process may take a port first, and a killed Postgres's helpers take a moment to let go of its memory. */
const RETRY_DELAYS_MS = [100, 500, 2000];

async function startOnce(folder: string, server: EmbeddedServer, signal: AbortSignal) {
  const data = join(folder, 'data');
  // Neither server recovers from a first start that was cut short. No client has been served while this file exists.
  const unfinished = join(folder, 'unfinished');
  const isNew = !existsSync(data) || existsSync(unfinished);
  if (isNew) {
    await writeFile(unfinished, '');
    await rm(data, { recursive: true, force: true, maxRetries: 5 });
    await mkdir(data, { mode: 0o700 });
  }
  const logPath = join(folder, LOG_FILE);
  const logStart = (await stat(logPath)).size;
  const readLog = async () => (await readFile(logPath)).toString('utf8', logStart);

  const { child, info, isReady } = await server.start({ folder, data, isNew, readLog });
  try {
    for (const deadline = Date.now() + READY_TIMEOUT_MS; !(await isReady()); await sleep(10, undefined, { signal })) {
      if (!child.running()) throw new Error(faultIn(await readLog()));
      if (Date.now() > deadline) throw new Error(`it was not ready after ${READY_TIMEOUT_MS / 1000} s`);
    }
    await rm(unfinished, { force: true });
    return { child, info };
  } catch (error) {
    await child.stop(server.graceMs);
    throw error;
  }
}

/** The line of a server's log that best tells why it exited. */
export function faultIn(log: string): string {
  const lines = log.split('\n').filter((line) => line.trim());
  const line = lines.find((line) => /\b(fatal|panic|error):/i.test(line)) ?? lines.at(-1) ?? 'it exited';
  return line.trim().replace(/\.$/, '').slice(0, 300);
}

async function startWithRetries(folder: string, server: EmbeddedServer, signal: AbortSignal) {
  const begun = Date.now();
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      return await startOnce(folder, server, signal);
    } catch (error) {
      if (Date.now() - begun > READY_TIMEOUT_MS) throw error;
      await sleep(delayMs, undefined, { signal });
    }
  }
  return startOnce(folder, server, signal);
}

/** Clears what a killed run left, then runs the server until it exits or the signal stops it. */
export async function runServer(
  folder: string,
  server: EmbeddedServer,
  signal: AbortSignal,
  onReady: (info: unknown) => void,
): Promise<void> {
  await stopOrphan(folder);
  const logPath = join(folder, LOG_FILE);
  if ((await stat(logPath)).size > MAX_LOG_BYTES) await truncate(logPath);
  try {
    const { child, info } = await startWithRetries(folder, server, signal);
    onReady(info);
    if (!signal.aborted) await Promise.race([child.exited, once(signal, 'abort')]);
    await child.stop(server.graceMs);
  } finally {
    await server.cleanUp?.(folder);
  }
}
