import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Child {
  running: () => boolean;
  /** Resolves with the exit status, or null after a signal. */
  exited: Promise<number | null>;
  /** Interrupts it, and kills it if it has not ended after that long. */
  stop: (graceMs: number) => Promise<void>;
}

const RECORD_FILE = 'process';
const ORPHAN_GRACE_MS = 3000;

/** When a live process began, which tells it from a later one with the same pid. Undefined if there is none. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') {
      return execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8' }).trim();
    }
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const bootId = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return state === 'Z' ? undefined : `${bootId} ${fields[18]}`;
  } catch {
    return undefined;
  }
}

/** Runs the folder's one child process, with its output in this process's log. */
export async function launch(folder: string, program: string, args: string[], options: SpawnOptions): Promise<Child> {
  const child = spawn(program, args, { stdio: ['ignore', 'inherit', 'inherit'], ...options });
  const exited = new Promise<number | null>((resolve) => child.once('exit', resolve));
  await once(child, 'spawn');
  const pid = child.pid!;
  // If this process is killed, the pipe closes without a line, and the shell interrupts the child.
  const guard = spawn('/bin/sh', ['-c', 'read -r _ || kill -INT "$0"', String(pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const guardEnded = new Promise((resolve) => guard.once('exit', resolve).once('error', resolve));
  guard.stdin.on('error', () => undefined);
  writeFileSync(join(folder, RECORD_FILE), `${pid}\n${birthOf(pid)}`);

  const ended = exited.then(async (status) => {
    guard.stdin.end('\n');
    rmSync(join(folder, RECORD_FILE), { force: true });
    await guardEnded;
    return status;
  });
  return {
    running: () => child.exitCode === null && child.signalCode === null,
    exited: ended,
    async stop(graceMs) {
      child.kill('SIGINT');
      const timer = setTimeout(() => child.kill('SIGKILL'), graceMs);
      await ended;
      clearTimeout(timer);
    },
  };
}

/** Ends the child that a killed supervisor left running, and never another process that has got its pid. */
export async function stopOrphan(folder: string): Promise<void> {
  const [pidText, birth] = readFileSync(join(folder, RECORD_FILE), { encoding: 'utf8', flag: 'a+' }).split('\n');
  const pid = Number(pidText);
  const alive = () => pid > 0 && birth !== undefined && birthOf(pid) === birth;
  for (const signal of ['SIGINT', 'SIGKILL']) {
    try {
      if (alive()) process.kill(pid, signal);
    } catch (error) {
      if (alive()) throw error;
    }
    for (const deadline = Date.now() + ORPHAN_GRACE_MS; alive() && Date.now() < deadline;) await sleep(10);
  }
  rmSync(join(folder, RECORD_FILE), { force: true });
}
