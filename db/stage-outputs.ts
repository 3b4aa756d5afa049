import type { Selectable } from 'kysely';
import { type Connection, json, type Tables } from './tables.js';

export type StageOutput = Omit<Selectable<Tables['stage_output']>, 'created_at'>;

export const stageOutputs = (db: Connection) => ({
  async save(output: Omit<StageOutput, 'stale'>): Promise<void> {
    const row = { ...output, stale: false, output: json(output.output), stats: json(output.stats) };
    await db
      .insertInto('stage_output')
      .values(row)
      .onConflict((conflict) => conflict.columns(['job_id', 'stage_name']).doUpdateSet(row))
      .execute();
  },

  async markStale(jobId: string, stages: string[]): Promise<void> {
    if (stages.length === 0) return;
    await db
      .updateTable('stage_output')
      .set({ stale: true })
      .where('job_id', '=', jobId)
      .where('stage_name', 'in', stages)
      .execute();
  },

  async ofJob(jobId: string): Promise<Map<string, StageOutput>> {
    const rows = await db
      .selectFrom('stage_output')
      .selectAll()
      .where('job_id', '=', jobId)
      .orderBy('created_at')
      .execute();
    return new Map(rows.map((row) => [row.stage_name, row]));
  },
});
