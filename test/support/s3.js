import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import lockfile from 'proper-lockfile';
import { readSettings } from '../../dist/schema/settings.js';

const MOTO_VERSION = '5.2.7';
const BUCKET = 'sightline-test';

/** Ends when its input closes, so it never outlives the test. */
const SERVER = `
import logging, os, sys
from moto.server import ThreadedMotoServer
logging.getLogger('werkzeug').setLevel(logging.ERROR)
server = ThreadedMotoServer('127.0.0.1', 0, verbose=False)
server.start()
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
os._exit(0)
`;

const CREDENTIALS = {
  AWS_ACCESS_KEY_ID: 'made-up-key-id',
  AWS_SECRET_ACCESS_KEY: 'made-up-secret',
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
};

const run = promisify(execFile);
const python = ['python3', 'python'].find((name) => spawnSync(name, ['-c', 'import venv']).status === 0);

/** Options for a test that calls `startS3`. */
export const needsS3 = { skip: !python && 'the S3 server for tests needs Python 3' };

/** A Python that has moto: this host's own if it has that version, or else one that is set up once under the cache. */
async function motoPython() {
  const check = `import importlib.metadata as m; assert m.version('moto') == '${MOTO_VERSION}'; m.version('flask-cors')`;
  const folder = join(readSettings().cache, `moto-${MOTO_VERSION}`);
  const [own, marker] = [
    join(folder, process.platform === 'win32' ? 'Scripts' : 'bin', 'python'),
    join(folder, 'installed'),
  ];
  if (existsSync(marker)) return own;
  if (spawnSync(python, ['-c', check]).status === 0) return python;
  await mkdir(folder, { recursive: true });
  const release = await lockfile.lock(folder, { retries: { retries: 600, factor: 1, minTimeout: 500 } });
  try {
    if (existsSync(marker)) return own;
    await run(python, ['-m', 'venv', folder]);
    await run(own, ['-m', 'pip', 'install', '--quiet', '--no-compile', `moto[server]==${MOTO_VERSION}`]);
    await writeFile(marker, '');
    return own;
  } finally {
    await release();
  }
}

/** An S3 server on loopback with an empty bucket. The SDK reads only `process.env`, so the credentials go there too. */
export async function startS3() {
  delete process.env.AWS_PROFILE;
  delete process.env.AWS_SESSION_TOKEN;
  Object.assign(process.env, CREDENTIALS);
  const server = spawn(await motoPython(), ['-c', SERVER], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  const failed = exited.then(() => Promise.reject(new Error('the S3 server did not start')));
  const [port] = await Promise.race([once(createInterface(server.stdout), 'line'), failed]);
  const endpoint = `http://127.0.0.1:${port}`;
  const made = await fetch(`${endpoint}/${BUCKET}`, { method: 'PUT' });
  if (!made.ok) throw new Error(`the bucket was not made: ${await made.text()}`);
  return {
    env: { MEDIA_IN: `s3://${BUCKET}/in`, MEDIA_OUT: `s3://${BUCKET}/out`, S3_ENDPOINT_URL: endpoint, ...CREDENTIALS },
    async close() {
      server.kill();
      await exited;
    },
  };
}
