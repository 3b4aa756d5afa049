import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openDatabase } from '../dist/db/database.js';
import { startStack } from '../dist/infra/stack.js';
import { readSettings } from '../dist/schema/settings.js';
import { ffmpeg } from '../test/support/clips.js';
import { ownEnvironment, reportsOf } from '../test/support/command.js';
import { parts } from '../test/support/parts.js';
import { sharedMedia } from '../test/support/shared.js';
import { measured } from './memory.js';
import { peer, peerPython } from './peer.js';
import { table } from './table.js';

const BRANDS = sharedMedia('sports/brands.csv');

/** All the clips, end to end, as 1080p25 H.264. It is made once and kept in the cache. */
async function joinedClips() {
  const folder = join(readSettings().cache, 'bench');
  const path = join(folder, 'joined.mp4');
  if (existsSync(path)) return path;
  await mkdir(folder, { recursive: true });
  const clips = (await readdir(sharedMedia('sports/clips'))).sort().map((name) => sharedMedia(`sports/clips/${name}`));
  const scaled = clips.map((_, index) => `[${index}:v]scale=1920:1080,setsar=1,fps=25[v${index}];`).join('');
  const graph = `${scaled}${clips.map((_, index) => `[v${index}]`).join('')}concat=n=${clips.length}`;
  const encode = ['-c:v', 'libx264', '-preset', 'veryfast', '-crf', '20', '-g', '50', '-f', 'mp4'];
  await ffmpeg(
    clips.flatMap((clip) => ['-i', clip]),
    '-filter_complex',
    graph,
    encode,
    `${path}.partial`,
  );
  await rename(`${path}.partial`, path);
  return path;
}

/** One whole command, servers and all. The job's own time and its stages are then read from the database. */
async function timeCommand(home, args) {
  const { result, seconds, peakMegabytes } = await measured(() =>
    reportsOf(home, [...args, '--out', join(home, 'out')]),
  );
  const stack = await startStack(readSettings({ ...ownEnvironment(), SIGHTLINE_HOME: home }), parts.temporalCli);
  const db = await openDatabase(stack.databaseUrl);
  const [job, stages] = await Promise.all([db.jobs.get(result[0].job_id), db.stageOutputs.ofJob(result[0].job_id)]);
  await db.close();
  await stack.release();
  return {
    commandSeconds: seconds,
    jobSeconds: (job.finished_at - job.created_at) / 1000,
    peakMegabytes,
    stages,
    report: result[0],
  };
}

/** The list with its first five brands gone and three new ones added. */
async function changedList(folder) {
  const [header, ...rows] = (await readFile(BRANDS, 'utf8')).trim().split('\n');
  await writeFile(
    join(folder, 'changed.csv'),
    [header, ...rows.slice(5), 'Sportwetten,', 'Kapwing,', 'Nylogrip,'].join('\n'),
  );
  return join(folder, 'changed.csv');
}

async function timePeer(folder, video) {
  const [python, blank] = [await peerPython(), join(folder, 'blank.png')];
  await ffmpeg('-f', 'lavfi', '-i', 'color=s=64x64', '-frames:v', '1', blank);
  const startUp = await measured(() => peer(python, BRANDS, join(folder, 'peer'), [blank]));
  const whole = await measured(() => peer(python, BRANDS, join(folder, 'peer'), [video]));
  return {
    commandSeconds: whole.seconds,
    jobSeconds: whole.seconds - startUp.seconds,
    peakMegabytes: whole.peakMegabytes,
  };
}

const row = (name, { jobSeconds, commandSeconds, peakMegabytes }) => [
  name,
  jobSeconds.toFixed(1),
  commandSeconds.toFixed(1),
  Math.round(peakMegabytes),
];

export async function speed({ folder, flags, withPeer, tenTimes }) {
  const [video, changed] = [await joinedClips(), await changedList(folder)];
  const twice = async (home, input) => [
    await timeCommand(join(folder, home), [input, '--brands', BRANDS, ...flags]),
    await timeCommand(join(folder, home), [input, '--brands', changed, ...flags]),
  ];
  const decoding = await measured(() => ffmpeg('-i', video, '-f', 'null', '-'));
  const [first, again] = await twice('once', video);
  const rows = [
    row('Decoding alone', { ...decoding, jobSeconds: decoding.seconds, commandSeconds: decoding.seconds }),
    row('Sightline', first),
    row('Sightline, changed list', again),
  ];
  const ratio = (name, over, under, digits = 2) => [
    name,
    (over.jobSeconds / under.jobSeconds).toFixed(digits),
    (over.commandSeconds / under.commandSeconds).toFixed(digits),
  ];
  const ratios = [
    ratio('Sightline ÷ decoding alone', first, { jobSeconds: decoding.seconds, commandSeconds: decoding.seconds }),
    ratio('Changed list ÷ first run', again, first, 3),
  ];
  if (withPeer) {
    const theirs = await timePeer(folder, video);
    rows.push(row('Peer', theirs));
    ratios.unshift(ratio('Peer ÷ Sightline', theirs, first));
  }
  if (tenTimes) {
    await ffmpeg('-stream_loop', '9', '-i', video, '-c', 'copy', join(folder, 'long.mp4'));
    const [long, longAgain] = await twice('long', join(folder, 'long.mp4'));
    rows.push(row('Ten times the length', long), row('Ten times, changed list', longAgain));
    ratios.push(
      ratio('Ten times the length ÷ once', long, first),
      ratio('Changed list ÷ first run, ten times', longAgain, long, 3),
    );
  }

  const stageRows = [...first.stages]
    .filter(([, { status }]) => status === 'done')
    .map(([name, { stats }]) => [name, stats.wall_seconds.toFixed(1), stats.cpu_seconds.toFixed(1)]);
  table(`Stages, on ${first.report.source.duration} s of 1080p25 H.264`, [
    ['Stage', 'Wall (s)', 'CPU (s)'],
    ...stageRows,
  ]);
  table('Runs', [['Run', 'Without start-up (s)', 'Whole command (s)', 'Peak memory (MB)'], ...rows]);
  table('Ratios', [['Ratio', 'Without start-up', 'Whole command'], ...ratios]);
}
