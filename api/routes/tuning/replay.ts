import { randomUUID } from 'node:crypto';
import type { Checkpoint } from '../../../db/checkpoints.js';
import type { DetectJob, Job } from '../../../db/jobs.js';
import { InputError } from '../../../schema/errors.js';
import { ReplayReply, ReplayRequest } from '../../../schema/requests/tuning.js';
import { mergeConfigs, resolveProfile } from '../../../schema/resolve-profile.js';
import { REPLAY_WORKFLOW } from '../../../workflows/definitions.js';
import { startOptions } from '../../../workflows/start-options.js';
import { promptly } from '../../job-workflows.js';
import { found, type Gateway, route } from '../../route.js';
import { checkBrands } from '../job-run.js';

/** A stage that the request changes, or that is stale, can't be taken over from the parent. */
async function firstToRun(
  { db, stages }: Gateway,
  parent: DetectJob,
  checkpoint: Checkpoint,
  request: ReplayRequest,
): Promise<number> {
  const order = parent.profile.pipeline.stages;
  if (request.start_stage && !order.includes(request.start_stage))
    throw new InputError(
      `start_stage: "${request.start_stage}" is not a stage of that job, which has ${order.join(', ')}`,
    );
  const outputs = await db.stageOutputs.ofJob(parent.id);
  const mustRun = (stage: string, index: number) =>
    stage === request.start_stage ||
    order[index - 1] === checkpoint.stage_name ||
    Object.keys(request.config_overrides[stage] ?? {}).length > 0 ||
    (request.brands && stages.get(stage)?.usesBrands) ||
    outputs.get(stage)?.stale;
  return order.findIndex((stage, index) => mustRun(stage, index) || index === order.length - 1);
}

async function ancestorAt({ db }: Gateway, checkpoint: Checkpoint, stage: string | undefined): Promise<string | null> {
  let node: Checkpoint | undefined = checkpoint;
  while (node && node.stage_name !== stage)
    node = node.parent_id ? await db.checkpoints.find(node.parent_id) : undefined;
  return node?.id ?? null;
}

async function start({ client, searchable }: Gateway, job: Job, pauseAfterStage: boolean): Promise<void> {
  const { id, kind, origin, source_name } = job;
  const child = { id, kind, origin, source_name, profile: job.profile && { name: job.profile.name } };
  const options = startOptions(child, false);
  await promptly({ client }, () =>
    client.workflow.start(REPLAY_WORKFLOW, {
      ...options,
      workflowId: `replay-${id}`,
      staticSummary: `replay of ${options.staticSummary}`,
      args: [{ job: child, searchable, pauseAfterStage }],
    }),
  );
}

export const replayRoute = route({
  method: 'post',
  path: '/detect/replay',
  summary: 'Start a new job from a checkpoint, reusing the results before it',
  body: ReplayRequest,
  reply: ReplayReply,
  async handle({ body }, gateway) {
    const { db, stages, stores } = gateway;
    const checkpoint = found(await db.checkpoints.find(body.checkpoint_id), `checkpoint ${body.checkpoint_id}`);
    const parent = await db.jobs.getDetect(checkpoint.job_id);
    const profile = resolveProfile(parent.profile, body.config_overrides, stages);
    await checkBrands(body.brands ?? [], stores.out);
    const first = await firstToRun(gateway, parent, checkpoint, body);
    const job = await db.jobs.create({
      id: randomUUID(),
      kind: 'detect',
      origin: 'api',
      parent_id: parent.id,
      branch_id: await ancestorAt(gateway, checkpoint, profile.pipeline.stages[first - 1]),
      timeline_id: parent.timeline_id,
      source_name: parent.source_name,
      profile,
      config_overrides: mergeConfigs(parent.config_overrides, body.config_overrides),
      brands: body.brands ?? parent.brands,
    });
    await start(gateway, job, body.pause_after_stage);
    gateway.logger.info({ job_id: job.id, parent_id: parent.id }, 'replay started');
    return { job_id: job.id, parent_id: parent.id, start_stage: profile.pipeline.stages[first] };
  },
});
