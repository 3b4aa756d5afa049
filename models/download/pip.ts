import { execFile } from 'node:child_process';
import { mkdir, readdir, rename, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Wheel } from '../../schema/parts.js';
import type { Transfer } from './http.js';
import { programsOnPath } from './programs.js';

const POLL_MS = 200;

/** A program and its first arguments. A Python may turn out to have no pip. */
export function findPip(env: NodeJS.ProcessEnv): string[] | undefined {
  const [pip] = ['pip', 'pip3'].flatMap((name) => programsOnPath(name, env));
  const [python] = programsOnPath('python3', env);
  if (pip) return [pip];
  return python ? [python, '-m', 'pip'] : undefined;
}

/** pip tells no progress through a pipe, but the wheel grows in its temporary folder. */
async function bytesSoFar(folder: string, wheel: Wheel): Promise<number> {
  try {
    const file = (await readdir(folder, { recursive: true })).find((name) => name.endsWith(wheel.fileName));
    return file ? (await stat(join(folder, file))).size : 0;
  } catch {
    return 0;
  }
}

/** Has pip download one wheel to `path`, with the user's own mirror, proxy and certificates. */
export async function fetchWithPip(
  [program, ...first]: string[],
  env: NodeJS.ProcessEnv,
  wheel: Wheel,
  path: string,
  { stallMs, onBytes }: Transfer,
): Promise<void> {
  const [project, version, , , platforms] = wheel.fileName.replace(/\.whl$/, '').split('-');
  const folder = `${path}.pip`;
  await mkdir(folder);
  // Naming the platform and a Python version gets this very wheel whichever Python runs pip.
  const target = ['--only-binary=:all:', `--platform=${platforms.split('.')[0]}`, '--python-version=3.12'];
  const quiet = ['--quiet', '--no-input', '--no-cache-dir', '--disable-pip-version-check', '--retries=1'];
  const args = [...first, 'download', '--no-deps', ...target, ...quiet, `--dest=${folder}`, `${project}==${version}`];

  const abort = new AbortController();
  const stall = setTimeout(() => abort.abort(), stallMs);
  let doneBytes = 0;
  const poll = setInterval(() => {
    void bytesSoFar(folder, wheel).then((bytes) => {
      if (bytes <= doneBytes || abort.signal.aborted) return;
      stall.refresh();
      onBytes((doneBytes = bytes), wheel.bytes);
    });
  }, POLL_MS);
  try {
    await promisify(execFile)(program, args, {
      cwd: folder,
      env: { ...env, TMPDIR: folder, PIP_REQUIRE_VIRTUALENV: '0' },
      signal: abort.signal,
    });
  } catch (error) {
    const lastLine = (error as { stderr?: string }).stderr?.trim().split('\n').at(-1);
    throw new Error(abort.signal.aborted ? `no data for ${stallMs / 1000} s` : lastLine || 'it failed', {
      cause: error,
    });
  } finally {
    clearInterval(poll);
    clearTimeout(stall);
    abort.abort();
  }
  await rename(join(folder, wheel.fileName), path);
  onBytes(wheel.bytes, wheel.bytes);
}
