import { z } from 'zod';
import { Brand } from '../brands.js';
import { JobStatus } from '../job.js';
import { Configs, Profile } from '../profile.js';
import { RunRequest } from './job.js';

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

const isFolderName = (name: string) =>
  !/^\.{0,2}$|[\\\p{Cc}]/u.test(name) && new TextEncoder().encode(name).length < 256;
const isFolder = (prefix: string) => prefix === '' || prefix.replace(/\/$/, '').split('/').every(isFolderName);

export const ScheduleId = z
  .string()
  .regex(/^\w[\w.-]{0,63}$/, 'must be 1 to 64 letters, digits, dots, dashes or underscores');

export const NewSchedule = z.strictObject({
  id: ScheduleId.optional(),
  cron: z.string().regex(/^[\w*,/?@ -]{1,200}$/, 'must be a cron expression, such as "0 3 * * *"'),
  time_zone: z.string().max(64).refine(isTimeZone, 'must be an IANA time zone, such as Europe/Madrid').default('UTC'),
  prefix: z
    .string()
    .max(900)
    .refine(isFolder, 'must be a folder inside MEDIA_IN, such as recordings/night')
    .default(''),
  profile: Profile.shape.name.optional(),
  brands: RunRequest.shape.brands.describe('By default, the stored brands at the time of each firing.'),
  config_overrides: Configs.default({}),
  window: z.int().min(1).max(64).default(2).describe('How many files run at once.'),
  settle_seconds: z
    .number()
    .min(0)
    .max(3600)
    .default(10)
    .describe('A file is taken once it has not changed for this long.'),
});

/** What a schedule was made with. Each of its batches keeps a copy as its `request`. */
export type ScheduleSettings = z.infer<typeof NewSchedule> & { id: string; profile: string };

const Firing = z.object({
  at: z.iso.datetime(),
  job_id: z.string(),
  status: JobStatus,
});

export const Schedule = z.object({
  id: z.string(),
  cron: z.string(),
  time_zone: z.string(),
  prefix: z.string(),
  profile: z.string(),
  brands: z.array(Brand).nullable(),
  config_overrides: Configs,
  window: z.int(),
  settle_seconds: z.number(),
  paused: z.boolean(),
  next_firings: z.array(z.iso.datetime()),
  recent_firings: z.array(Firing).describe('The newest first.'),
});
export type Schedule = z.infer<typeof Schedule>;

export const Triggered = z.object({
  job_id: z.string().nullable().describe('The batch that now runs. Null if Temporal has not started it yet.'),
  skipped: z.boolean().describe('An earlier batch of the schedule still runs, so no other was started.'),
});
export type Triggered = z.infer<typeof Triggered>;
