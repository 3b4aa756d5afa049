import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { BUILT_IN_PROFILES } from '../dist/profiles/index.js';
import { BLOCK_SECONDS } from '../dist/schema/blocks.js';
import { makeClip } from '../test/support/clips.js';
import { startServe } from '../test/support/serve.js';
import { table } from './table.js';

const CLIP_SECONDS = 80;
const IDLE_CALLS = 150;
const CALL_EVERY_MS = 20;

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];

async function queriesSent(gateway) {
  const counts = (await gateway.ok('GET', '/metrics')).matchAll(/^sightline_temporal_queries_total\S* (\d+)/gm);
  return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
}

/** Milliseconds for each status call, until `isDone`. */
async function timeStatus(gateway, jobId, isDone) {
  const times = [];
  for (let state; !state || !isDone(state, times); await setTimeout(CALL_EVERY_MS)) {
    const startMs = performance.now();
    state = await gateway.ok('GET', `/detect/status/${jobId}`);
    times.push(performance.now() - startMs);
  }
  return times;
}

/** Runs a job on a clip of its own, so that nothing is reused. It starts paused, which is the idle case. */
async function measure(gateway, folder, listenerCount) {
  const key = `${listenerCount}.mp4`;
  const signs = [{ text: 'Norvia', x: `mod(t*20+${listenerCount},150)` }];
  await makeClip(join(folder, key), { seconds: CLIP_SECONDS, size: '320x180', rate: 10, signs });
  await gateway.ok('POST', '/api/assets/scan');
  const timeline = await gateway.ok('POST', '/detect/timeline', { name: key, chunks: [key] });
  const request = { timeline_id: timeline.id, profile: 'short-ranges', brands: [{ name: 'Norvia' }] };
  const { job_id } = await gateway.ok('POST', '/detect/run', request);
  await gateway.ok('POST', `/detect/pause/${job_id}`);
  await gateway.until(job_id, ({ status }) => status === 'paused');
  const idle = await timeStatus(gateway, job_id, (_, times) => times.length === IDLE_CALLS);

  const hearing = Promise.all(Array.from({ length: listenerCount }, () => gateway.events(job_id)));
  const connected = new RegExp(`^sightline_sse_listeners ${listenerCount}$`, 'm');
  while (!connected.test(await gateway.ok('GET', '/metrics'))) await setTimeout(50);
  const [before, startMs] = [await queriesSent(gateway), performance.now()];
  await gateway.ok('POST', `/detect/resume/${job_id}`);
  const loaded = await timeStatus(gateway, job_id, ({ status }) => !['paused', 'running'].includes(status));
  const queryRate = ((await queriesSent(gateway)) - before) / ((performance.now() - startMs) / 1000);

  const [heard, stored] = [await hearing, await gateway.events(job_id)];
  if (stored.at(-1).data.status !== 'completed' || stored.at(-1).id !== stored.length) {
    throw new Error(`The job's ${stored.length} events end in ${JSON.stringify(stored.at(-1))}`);
  }
  const complete = heard.filter((events) => isDeepStrictEqual(events, stored)).length;
  return { listenerCount, complete, eventCount: stored.length, queryRate, idle, loaded };
}

export async function listeners({ folder }) {
  const media = join(folder, 'media');
  await mkdir(media, { recursive: true });
  const gateway = await startServe(join(folder, 'home'), { env: { MEDIA_IN: media } });
  try {
    const [usual] = BUILT_IN_PROFILES;
    const pipeline = { ...usual.pipeline, range_seconds: BLOCK_SECONDS };
    await gateway.ok('POST', '/detect/config/profiles', { ...usual, name: 'short-ranges', pipeline });
    const runs = [await measure(gateway, media, 1), await measure(gateway, media, 200)];
    const times = ({ idle, loaded }, share) => {
      const [idleMs, loadedMs] = [quantile(idle, share), quantile(loaded, share)];
      return `${loadedMs.toFixed(1)} / ${idleMs.toFixed(1)} ms = ${(loadedMs / idleMs).toFixed(2)}x`;
    };
    table('SSE listeners on a running job', [
      [
        'Listeners',
        'Got every event',
        'Events',
        'Queries sent a second',
        'Status, running / idle: median',
        '95th percentile',
      ],
      ...runs.map((run) => [
        run.listenerCount,
        run.complete,
        run.eventCount,
        `${run.queryRate.toFixed(1)} (${(run.queryRate / runs[0].queryRate).toFixed(2)}x)`,
        times(run, 0.5),
        times(run, 0.95),
      ]),
    ]);
  } finally {
    await gateway.stop();
  }
}
