import { join } from 'node:path';
import proto from '@temporalio/proto';
import { openEngine } from '../dist/cli/engine.js';
import { startJob } from '../dist/cli/run-job.js';
import { importSource, inspectSource } from '../dist/cli/sources.js';
import { STAGES } from '../dist/activities/registry.js';
import { setUpJob } from '../dist/db/job-setup.js';
import { Ffmpeg } from '../dist/media/ffmpeg.js';
import { readSettings } from '../dist/schema/settings.js';
import { ffmpeg, H264, makeClip } from '../test/support/clips.js';
import { parts } from '../test/support/parts.js';
import { table } from './table.js';

const { HistoryEvent } = proto.temporal.api.history.v1;
const HOURS = 3;

/** The bytes of each event, for each run of the workflow. */
async function sizesOf(client, workflowId, runId) {
  const { events } = await client.workflow.getHandle(workflowId, runId).fetchHistory();
  const next = events.at(-1).workflowExecutionContinuedAsNewEventAttributes?.newExecutionRunId;
  return [
    events.map((event) => HistoryEvent.encode(event).finish().length),
    ...(next ? await sizesOf(client, workflowId, next) : []),
  ];
}

/** History depends on a video's length and not on its picture, so the video is tiny, nearly blank and sampled sparsely. */
export async function history({ folder }) {
  const signs = [{ text: 'Norvia', size: 14, from: 8, to: 12 }];
  const minute = await makeClip(join(folder, 'minute.mp4'), {
    seconds: 60,
    rate: 1,
    size: '128x72',
    signs,
    encode: [...H264, '-g', '10'],
  });
  await ffmpeg('-stream_loop', String(HOURS * 60 - 1), '-i', minute, '-c', 'copy', join(folder, 'long.mp4'));
  const engine = await openEngine(readSettings({ SIGHTLINE_HOME: join(folder, 'home') }), parts);
  try {
    const tool = new Ffmpeg(parts.ffmpeg);
    const timeline = await importSource(engine, tool, await inspectSource(tool, join(folder, 'long.mp4')));
    const wishes = {
      brands: [{ name: 'Norvia', aliases: [], logos: [] }],
      config_overrides: { extract_frames: { fps: 0.25, motion_steps: 1 } },
    };
    const handle = await startJob(engine, {
      ...(await setUpJob(engine.db, STAGES, wishes)),
      timeline_id: timeline.id,
      source_name: 'long.mp4',
    });
    const { status } = await handle.result();
    const runs = await sizesOf(engine.client, handle.workflowId, handle.firstExecutionRunId);
    const events = await engine.db.jobEvents.after(handle.workflowId, 0, 1e6);
    const { stats } = (await engine.db.stageOutputs.ofJob(handle.workflowId)).get('compile_report');
    table(
      `Temporal's history for a video of ${HOURS} hours (${status}, in ${runs.length} runs, ${stats.exposures} of ${HOURS * 60} exposures)`,
      [
        ['In one run', 'Most', 'Warning at'],
        ['Events', Math.max(...runs.map((run) => run.length)), 10_240],
        [
          'History (KiB)',
          Math.ceil(Math.max(...runs.map((run) => run.reduce((sum, size) => sum + size))) / 1024),
          10_240,
        ],
        ['One event (KiB)', Math.ceil(Math.max(...runs.flat()) / 1024), 512],
      ],
    );
    console.log(`\n${events.length} job events were stored, the last of them numbered ${events.at(-1).id}.`);
  } finally {
    await engine.close();
  }
}
