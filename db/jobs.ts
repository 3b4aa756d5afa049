import type { Selectable } from 'kysely';
import { isFinished, type JobState } from '../schema/job.js';
import { type Connection, json, type Tables } from './tables.js';

export type Job = Selectable<Tables['job']>;
export type NewJob = Omit<Job, 'created_at' | 'status' | 'state' | 'finished_at'>;

export const jobs = (db: Connection) => ({
  async create(job: NewJob): Promise<void> {
    await db
      .insertInto('job')
      .values({
        ...job,
        profile: json(job.profile),
        config_overrides: json(job.config_overrides),
        brands: json(job.brands),
      })
      .onConflict((conflict) => conflict.column('id').doNothing())
      .execute();
  },

  get(id: string): Promise<Job> {
    return db.selectFrom('job').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
  },

  async saveState(id: string, state: JobState): Promise<void> {
    const finished_at = isFinished(state.status) ? new Date() : null;
    await db
      .updateTable('job')
      .set({ status: state.status, state: json(state), finished_at })
      .where('id', '=', id)
      .execute();
  },

  /** Jobs that a command started before `time` and did not see to their end. */
  leftByCommands(time: Date) {
    return db
      .selectFrom('job')
      .select(['id', 'state'])
      .where('origin', '=', 'command')
      .where('status', 'in', ['pending', 'running'])
      .where('created_at', '<', time)
      .execute();
  },
});
