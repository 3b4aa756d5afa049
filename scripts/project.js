import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const inProject = (...names) => join(ROOT, ...names);

export const readIfThere = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

/** Set-up speaks on standard error only: standard output belongs to the command. */
export const say = (line) => process.stderr.write(`${line}\n`);

/** Runs a program in the project's folder with all its output on standard error, and throws `failure` if it fails. */
export async function runStep(program, args, failure, options = {}) {
  const [status] = await once(spawn(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }), 'exit');
  if (status !== 0) throw new Error(failure);
}
