import { type Selectable, sql } from 'kysely';
import type { Configs } from '../schema/profile.js';
import type { Stats } from '../schema/stats.js';
import { type Connection, json, type Tables } from './tables.js';

export type Checkpoint = Selectable<Tables['checkpoint']>;

export interface CheckpointFilter {
  timeline_id?: string;
  job_id?: string;
  stage_name?: string;
  named?: boolean;
}

interface NewCheckpoint {
  job_id: string;
  timeline_id: string;
  stage_name: string;
  config_overrides: Configs;
  stats: Stats;
}

export const checkpoints = (db: Connection) => ({
  /** Hangs the checkpoint under the one that its job made for `previousStage`, or else under `branchId`. */
  async save(checkpoint: NewCheckpoint, previousStage: string | undefined, branchId: string | null): Promise<void> {
    const own = db
      .selectFrom('checkpoint')
      .select('id')
      .where('job_id', '=', checkpoint.job_id)
      .where('stage_name', '=', previousStage ?? '');
    const parent = sql<string | null>`coalesce(${own}, ${branchId}::uuid)`;
    const values = { config_overrides: json(checkpoint.config_overrides), stats: json(checkpoint.stats) };
    await db
      .insertInto('checkpoint')
      .values({ ...checkpoint, ...values, parent_id: parent })
      .onConflict((conflict) => conflict.columns(['job_id', 'stage_name']).doUpdateSet(values))
      .execute();
  },

  find(id: string) {
    return db.selectFrom('checkpoint').selectAll().where('id', '=', id).executeTakeFirst();
  },

  /** The oldest first, so a parent comes before its children. */
  list(filter: CheckpointFilter, { limit, offset }: { limit: number; offset: number }): Promise<Checkpoint[]> {
    let query = db.selectFrom('checkpoint').selectAll();
    for (const column of ['timeline_id', 'job_id', 'stage_name'] as const) {
      if (filter[column] !== undefined) query = query.where(column, '=', filter[column]);
    }
    if (filter.named) query = query.where('name', 'is not', null);
    return query.orderBy('created_at').orderBy('id').limit(limit).offset(offset).execute();
  },

  rename(id: string, name: string | null) {
    return db.updateTable('checkpoint').set({ name }).where('id', '=', id).returningAll().executeTakeFirst();
  },

  ofJob(jobId: string) {
    return db.selectFrom('checkpoint').selectAll().where('job_id', '=', jobId).orderBy('created_at').execute();
  },
});
