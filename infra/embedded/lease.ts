import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { codeOf, InputError } from '../../schema/errors.js';
import { LOG_FILE, type Reply, type Request, serverEnvironment, type ServerSpec } from './protocol.js';
import { dialSupervisor } from './sockets.js';

export interface Lease<Info> {
  info: Info;
  fresh: boolean;
  release(): Promise<void>;
}

const SUPERVISOR = fileURLToPath(new URL('supervisor.js', import.meta.url));
const MAX_SUPERVISORS = 10;
const MAX_REVIVALS = 5;
const SETTING = { temporal: 'TEMPORAL_ADDRESS', postgres: 'DATABASE_URL' };

/** Undefined when the supervisor ends without an answer. */
function ask<Info>(socket: Socket, request: Request): Promise<Reply<Info> | undefined> {
  return new Promise((resolve) => {
    if (socket.destroyed) return resolve(undefined);
    socket.once('close', () => resolve(undefined));
    createInterface({ input: socket })
      .on('error', () => undefined)
      .once('line', (line) => resolve(JSON.parse(line) as Reply<Info>));
    socket.write(`${request}\n`);
  });
}

/** In a session of its own, so that Ctrl-C reaches the command alone. Its open standard input counts as a holder. */
function spawnSupervisor(folder: string, spec: ServerSpec): ChildProcess {
  const log = openSync(join(folder, LOG_FILE), 'a', 0o600);
  const child = spawn(process.execPath, [SUPERVISOR, folder, JSON.stringify(spec)], {
    cwd: folder,
    env: serverEnvironment(),
    detached: true,
    stdio: ['pipe', log, log],
  });
  closeSync(log);
  child.on('error', () => undefined).unref();
  return child;
}

async function acquire<Info>(folder: string, spec: ServerSpec) {
  const failure = (reason: string) =>
    new InputError(
      `The embedded ${spec.name} did not start: ${reason}. ` +
        `See ${join(folder, LOG_FILE)}, or set ${SETTING[spec.name]} to use your own.`,
    );
  let supervisor: ChildProcess | undefined;
  try {
    for (let spawned = 0; ; await sleep(5 + Math.random() * 10 * spawned)) {
      const socket = await dialSupervisor(folder);
      if (socket) {
        const reply = await ask<Info>(socket, 'hold');
        if (reply?.info) return { socket, info: reply.info, fresh: reply.fresh === true };
        if (reply?.error) {
          await ask(socket, 'release');
          throw failure(reply.error);
        }
      } else if (!supervisor || supervisor.exitCode !== null || supervisor.signalCode !== null) {
        if (++spawned > MAX_SUPERVISORS) throw failure('its supervisor keeps exiting');
        supervisor = spawnSupervisor(folder, spec);
      }
    }
  } finally {
    supervisor?.stdin?.destroy();
  }
}

/**
 * Shares the folder's server, starting it if need be. If the server or its supervisor dies while it is held, it is
 * started again, on the same ports where they are still free. A lease does not keep the process alive.
 */
export async function holdServer<Info>(folder: string, spec: ServerSpec): Promise<Lease<Info>> {
  if (process.platform === 'win32') {
    throw new InputError(
      `The embedded ${spec.name} needs Linux, macOS or WSL: set ${SETTING[spec.name]} to use your own.`,
    );
  }
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    closeSync(openSync(join(folder, LOG_FILE), 'a', 0o600));
  } catch (error) {
    throw new InputError(`Cannot write to ${folder} (${codeOf(error)}): set SIGHTLINE_HOME to a folder of your own.`);
  }

  let released: Promise<void> | undefined;
  let held: Promise<Socket | undefined>;
  const keep = (socket: Socket, revivals: number): Socket =>
    socket.unref().once('close', () => {
      if (released || revivals === MAX_REVIVALS) return;
      held = acquire(folder, spec).then(
        (next) => keep(next.socket, revivals + 1),
        () => undefined,
      );
    });
  const letGo = async () => {
    const socket = await held;
    if (socket) await ask(socket.ref(), 'release');
  };

  const { socket, info, fresh } = await acquire<Info>(folder, spec);
  held = Promise.resolve(keep(socket, 0));
  return { info, fresh, release: () => (released ??= letGo()) };
}

/** Undefined when the folder has no live supervisor; without `info` while the server is starting. */
export async function peekServer<Info>(folder: string): Promise<Reply<Info> | undefined> {
  const socket = existsSync(folder) ? await dialSupervisor(folder) : undefined;
  if (!socket) return undefined;
  socket.setTimeout(5000, () => socket.destroy());
  return ask<Info>(socket, 'peek').finally(() => socket.destroy());
}
