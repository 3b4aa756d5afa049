import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readSettings } from '../dist/schema/settings.js';
import { sharedMedia } from '../test/support/shared.js';

const run = promisify(execFile);

/** A Python with the peer's packages: `PEER_PYTHON`, or one made in the cache. Sightline itself needs none. */
export async function peerPython() {
  if (process.env.PEER_PYTHON) return process.env.PEER_PYTHON;
  const folder = join(readSettings().cache, 'bench-peer');
  const python = join(folder, 'bin', 'python');
  if (!existsSync(join(folder, 'ready'))) {
    console.error("Installing the peer's packages.");
    await run('python3', ['-m', 'venv', folder]);
    await run(python, ['-m', 'pip', 'install', '--quiet', 'rapidocr==3.10.0', 'onnxruntime', 'rapidfuzz']);
    await writeFile(join(folder, 'ready'), '');
  }
  return python;
}

export const peer = (python, brands, out, inputs) => run(python, [sharedMedia('../peer'), brands, out, ...inputs]);

/** Recall and precision of a folder of reports, and the lines that name each fault. */
export async function score(out) {
  const lines = (await run('python3', [sharedMedia('../score'), out])).stdout.trim().split('\n');
  return { ...JSON.parse(lines.pop()), faults: lines };
}
