import type { ColumnType, Generated, Kysely } from 'kysely';
import type { Airing, Brand, BrandSource } from '../schema/brands.js';
import type { JobState, JobStatus } from '../schema/job.js';
import type { Piece, Probe } from '../schema/media.js';
import type { Configs, Pipeline, Profile } from '../schema/profile.js';
import type { Stats } from '../schema/stats.js';

/** Read as a value, written as text: the driver would take an array for a Postgres array. */
type Json<Value> = ColumnType<Value, string, string>;

interface Dated {
  created_at: Generated<Date>;
}

export interface Tables {
  media_asset: Dated & {
    id: Generated<string>;
    key: string;
    content_hash: string;
    size_bytes: number;
    stamp: string;
    probe: Json<Probe>;
  };
  profile: Dated & {
    name: string;
    description: string;
    built_in: boolean;
    pipeline: Json<Pipeline>;
    configs: Json<Configs>;
  };
  timeline: Dated & { id: string; name: string; pieces: Json<Piece[]> };
  job: Dated & {
    id: string;
    parent_id: string | null;
    timeline_id: string;
    source_name: string;
    /** What started it. A `command` job has someone waiting at a terminal. */
    origin: 'command';
    /** Resolved, with the overrides merged in, so that no later edit changes the job. */
    profile: Json<Profile>;
    config_overrides: Json<Configs>;
    brands: Json<Brand[]>;
    status: Generated<JobStatus>;
    state: ColumnType<JobState | null, never, string>;
    finished_at: Date | null;
  };
  checkpoint: Dated & {
    id: Generated<string>;
    parent_id: string | null;
    job_id: string;
    timeline_id: string;
    stage_name: string;
    config_overrides: Json<Configs>;
    stats: Json<Stats>;
  };
  stage_output: Dated & {
    job_id: string;
    stage_name: string;
    status: 'done' | 'skipped';
    reason: string | null;
    /** The folder of its results in the object store. */
    key: string | null;
    output: Json<unknown>;
    stats: Json<Stats>;
  };
  brand: Dated & {
    id: Generated<string>;
    name: string;
    folded_name: string;
    aliases: Json<string[]>;
    logos: Json<string[]>;
    source: BrandSource;
    /** By timeline. */
    airings: Json<Record<string, Airing>>;
  };
}

export type Connection = Kysely<Tables>;

export const json = (value: unknown): string => JSON.stringify(value ?? null);
