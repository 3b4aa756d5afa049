import { z } from 'zod';
import type { Checkpoint, CheckpointFilter } from '../../../db/checkpoints.js';
import { StageName } from '../../../schema/requests/profiles.js';
import { CheckpointChange, CheckpointReply, TimelineId } from '../../../schema/requests/tuning.js';
import { found, type Gateway, Page, type Route, route } from '../../route.js';

const query = Page.extend({ job_id: z.uuid().optional() });
const reply = z.array(CheckpointReply);
const id = TimelineId.describe("The timeline's id.");

const describe = (row: Checkpoint): CheckpointReply => ({ ...row, created_at: row.created_at.toISOString() });

async function list({ db, stages }: Gateway, filter: CheckpointFilter, { job_id, ...page }: z.infer<typeof query>) {
  if (filter.timeline_id) found(await db.timelines.find(filter.timeline_id), `timeline ${filter.timeline_id}`);
  if (filter.stage_name) found(stages.get(filter.stage_name), `stage "${filter.stage_name}"`);
  return (await db.checkpoints.list({ ...filter, job_id }, page)).map(describe);
}

export const checkpointRoutes: Route[] = [
  route({
    method: 'get',
    path: '/detect/checkpoints/{id}',
    summary: "List the tree of a timeline's checkpoints, each after its parent",
    params: z.object({ id }),
    query,
    reply,
    handle: ({ params, query }, gateway) => list(gateway, { timeline_id: params.id }, query),
  }),

  route({
    method: 'get',
    path: '/detect/checkpoints/{id}/{stage}',
    summary: "List a timeline's checkpoints of one stage",
    params: z.object({ id, stage: StageName }),
    query,
    reply,
    handle: ({ params, query }, gateway) => list(gateway, { timeline_id: params.id, stage_name: params.stage }, query),
  }),

  route({
    method: 'patch',
    path: '/detect/checkpoints/{id}',
    summary: 'Name a checkpoint, which makes it a scenario',
    params: z.object({ id: z.uuid().describe("The checkpoint's id.") }),
    body: CheckpointChange,
    reply: CheckpointReply,
    handle: async ({ params, body }, { db }) =>
      describe(found(await db.checkpoints.rename(params.id, body.name), `checkpoint ${params.id}`)),
  }),

  route({
    method: 'get',
    path: '/detect/scenarios',
    summary: 'List the checkpoints that have a name',
    query,
    reply,
    handle: ({ query }, gateway) => list(gateway, { named: true }, query),
  }),
];
