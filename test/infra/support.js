import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Client, Connection } from '@temporalio/client';
import pg from 'pg';
import { ensureParts } from '../../dist/cli/parts.js';
import { readSettings } from '../../dist/schema/settings.js';
import { scratchFolder } from '../support/scratch.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const { temporalCli } = await ensureParts(readSettings({ ...process.env, TEMPORAL_ADDRESS: '' }));

/** Settings that switch one embedded server off. Nothing connects to these addresses. */
export const ONLY_POSTGRES = { TEMPORAL_ADDRESS: 'temporal.invalid:7233' };
export const ONLY_TEMPORAL = { DATABASE_URL: 'postgres://database.invalid/sightline' };

export const newSettings = (env = {}) => readSettings({ SIGHTLINE_HOME: scratchFolder(), ...env });

const commands = [];
after(() => commands.forEach((child) => child.kill('SIGKILL')));

/** Holds a stack from another process, which leads a process group as a command in a terminal does. */
export async function startCommand(settings, { root = ROOT, cli = temporalCli, ...options } = {}) {
  const args = [join(root, 'test', 'infra', 'holder.js'), JSON.stringify([settings, cli])];
  const child = spawn(process.execPath, args, { detached: true, stdio: ['pipe', 'pipe', 'inherit'], ...options });
  commands.push(child);
  const exited = once(child, 'exit');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async () => JSON.parse((await lines.next()).value);
  const release = async () => {
    child.stdin.write('\n');
    assert.deepEqual(await exited, [0, null]);
  };
  return { ...(await nextLine()), pid: child.pid, nextLine, release };
}

export async function query({ databaseUrl }, sql) {
  const client = new pg.Client(databaseUrl).on('error', () => undefined);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

export async function withTemporal({ temporalAddress }, use, namespace = 'default') {
  const connection = await Connection.connect({ address: temporalAddress });
  return use(new Client({ connection, namespace })).finally(() => connection.close());
}

export const startWorkflow = (stack, workflowId, namespace) =>
  withTemporal(stack, (client) => client.workflow.start('idle', { taskQueue: 'none', workflowId }), namespace);

export const workflowState = (stack, workflowId) =>
  withTemporal(stack, async (client) => (await client.workflow.getHandle(workflowId).describe()).status.name);

function liveProcesses() {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).trim().split('\n');
  const rows = lines.map((line) => line.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith('Z'));
  return rows.map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

/** The pids of a running server, its supervisor, the shell that guards it, and all of their processes. */
export function processesOf({ home }, name) {
  const server = Number.parseInt(readFileSync(join(home, 'stack', name, 'process'), 'utf8'));
  const live = liveProcesses();
  const supervisor = live.find(({ pid }) => pid === server).parent;
  const family = (pid) => [pid, ...live.filter(({ parent }) => parent === pid).flatMap((child) => family(child.pid))];
  const guard = live.find(({ pid, parent }) => parent === supervisor && pid !== server).pid;
  return { server, supervisor, guard, all: family(supervisor) };
}

export const allProcessesOf = (settings) => ['temporal', 'postgres'].flatMap((name) => processesOf(settings, name).all);

export const stillRunning = (pids) => liveProcesses().flatMap(({ pid }) => (pids.includes(pid) ? [pid] : []));

/** Tries until the check stops throwing, for at most a minute. */
export async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const allEnd = (pids) => eventually(() => assert.deepEqual(stillRunning(pids), []));

/** Kills the processes as a power cut would: all are frozen first, so that none reacts to another's end. */
export function killTogether(pids) {
  for (const signal of ['SIGSTOP', 'SIGKILL']) {
    for (const pid of stillRunning(pids)) {
      try {
        process.kill(pid, signal);
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
  }
}
