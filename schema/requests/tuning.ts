import { z } from 'zod';
import { Configs } from '../profile.js';
import { RunRequest } from './job.js';
import { bounded, Overrides, StageName } from './profiles.js';

export const TimelineId = z.string().regex(/^[\w-]{1,64}$/);

const Stats = z.record(z.string(), z.number());

export const CheckpointReply = z.object({
  id: z.uuid(),
  parent_id: z.uuid().nullable(),
  job_id: z.uuid(),
  timeline_id: z.string(),
  stage_name: z.string(),
  name: z.string().nullable(),
  config_overrides: Configs,
  stats: Stats,
  created_at: z.string(),
});
export type CheckpointReply = z.infer<typeof CheckpointReply>;

export const CheckpointChange = z.strictObject({
  name: z.string().trim().min(1).max(200).nullable().describe('Null takes the name away.'),
});

export const ReplayRequest = z.strictObject({
  checkpoint_id: z.uuid(),
  start_stage: StageName.nullish().describe('By default the stage after the checkpoint.'),
  config_overrides: Overrides.default({}),
  brands: RunRequest.shape.brands.describe("By default those of the checkpoint's job."),
  pause_after_stage: z.boolean().default(false),
});
export type ReplayRequest = z.infer<typeof ReplayRequest>;

export const ReplayReply = z.object({
  job_id: z.uuid(),
  parent_id: z.uuid(),
  start_stage: z.string().describe('Earlier than asked for, where a change reaches further back.'),
});
export type ReplayReply = z.infer<typeof ReplayReply>;

export const RerunRequest = z.strictObject({
  job_id: z.uuid(),
  stage: StageName,
  config_overrides: bounded(z.record(z.string(), z.unknown()))
    .default({})
    .describe("The stage's settings, bare or under its name."),
});

export const RerunReply = z.object({
  job_id: z.uuid(),
  stage: z.string(),
  status: z.enum(['done', 'skipped']),
  reason: z.string().nullable().describe('Why it was skipped.'),
  reused: z.boolean().describe('The result for these settings was already stored.'),
  output: z.unknown(),
  results: z.array(z.unknown()).describe('The first 100 things that a stage which is split by time found.'),
  stats: Stats,
  stale_stages: z.array(z.string()),
});
