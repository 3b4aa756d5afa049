import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { readSettings } from '../dist/schema/settings.js';
import { apiClient } from '../test/support/api-client.js';
import { makeClip } from '../test/support/clips.js';
import { sightline } from '../test/support/command.js';

const run = promisify(execFile);

const VERSION = '4.32.5';
const SEED = 20261221;
const SECONDS = 60;
const CHECKS = [
  'not_a_server_error',
  'status_code_conformance',
  'content_type_conformance',
  'response_schema_conformance',
];
/** Made-up settings must never send a picture to a model. */
const CLOSED = { SKIP_VLM: '1', SKIP_CLOUD: '1', SIGHTLINE_TOKEN: '', INFERENCE_URL: '', LOG_LEVEL: 'error' };

async function schemathesis() {
  const folder = join(readSettings().cache, 'bench-contract');
  if (!existsSync(join(folder, `ready-${VERSION}`))) {
    console.error('Installing Schemathesis.');
    await run('python3', ['-m', 'venv', folder]);
    await run(join(folder, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', `schemathesis==${VERSION}`]);
    await writeFile(join(folder, `ready-${VERSION}`), '');
  }
  return join(folder, 'bin', 'schemathesis');
}

async function urlOf(server, home) {
  for (; server.child.exitCode === null; await setTimeout(100)) {
    const note = await readFile(join(home, 'gateway.json'), 'utf8').catch(() => '');
    if (note) return JSON.parse(note).url;
  }
  throw new Error(`sightline serve ended:\n${(await server).stderr}`);
}

/** Runs one job, and gives values that exist, by the parameters that take them. */
async function realValues({ ok, finished }) {
  const [asset] = (await ok('POST', '/api/assets/scan')).files;
  const timeline = await ok('POST', '/detect/timeline', { chunks: [asset.key] });
  const { job_id } = await ok('POST', '/detect/run', { timeline_id: timeline.id, brands: [{ name: 'Norvia' }] });
  await finished(job_id);
  const [brand] = await ok('GET', '/api/brands');
  const checkpoint = (await ok('GET', `/detect/checkpoints/${timeline.id}`)).at(-1);
  await ok('POST', '/detect/config/profiles/sponsors/duplicate', { name: 'own' });
  const [stages, profiles] = [
    ['field_segmentation', 'detect_objects', 'run_ocr'],
    ['sponsors', 'own'],
  ];
  return {
    'path.id': [job_id, timeline.id, asset.id, brand.id, checkpoint.id],
    'path.job_id': [job_id],
    'path.timeline_id': [timeline.id],
    'path.stage': stages,
    'path.stage_name': stages,
    'path.seq': [0, 5],
    'path.name': profiles,
    'path.key': [asset.key],
    'body.job_id': [job_id],
    'body.timeline_id': [timeline.id],
    'body.checkpoint_id': [checkpoint.id],
    'body.source_asset_id': [asset.id],
    'body.stage': stages,
    'body.profile': profiles,
  };
}

/** Random ids alone would find little but 404s. */
function configOf(values) {
  const entries = Object.entries(values);
  return [
    ...entries.flatMap(([, list], index) => [`[dictionaries.real${index}]`, `values = ${JSON.stringify(list)}`]),
    '[parameters]',
    ...entries.map(([place], index) => `"${place}" = { dictionary = "real${index}", probability = 0.7 }`),
  ].join('\n');
}

/** Runs Schemathesis against a real gateway, on the gateway's own OpenAPI document. Throws if it finds a fault. */
export async function contract({ folder, seconds = SECONDS }) {
  const [program, home] = [await schemathesis(), join(folder, 'home')];
  await mkdir(join(home, 'media', 'in'), { recursive: true });
  await makeClip(join(home, 'media', 'in', 'clip.mp4'), { seconds: 2, size: '320x180', signs: [{ text: 'Norvia' }] });
  const server = sightline(home, ['serve', '--port', '0'], { env: CLOSED });
  try {
    const url = await urlOf(server, home);
    await writeFile(join(folder, 'schemathesis.toml'), configOf(await realValues(apiClient(url))));
    const options = {
      checks: CHECKS.join(),
      seed: SEED,
      'max-time': seconds,
      'max-redirects': 0,
      'request-timeout': 60,
      'generation-database': 'none',
      warnings: 'off',
    };
    const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    console.log('\n## The API against its OpenAPI document\n');
    const tester = spawn(
      program,
      ['--config-file', 'schemathesis.toml', 'run', `${url}/api/openapi.json`, '--continue-on-failure', ...flags],
      { cwd: folder, stdio: 'inherit' },
    );
    const [status] = await once(tester, 'close');
    if (status !== 0) throw new Error('Schemathesis found faults.');
  } finally {
    server.child.kill();
    process.stderr.write((await server).stderr);
  }
}
