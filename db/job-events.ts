import type { JobEvent } from '../schema/job.js';
import { type Connection, json } from './tables.js';

export const jobEvents = (db: Connection) => ({
  /** An event that is already there stays as it is. */
  async add(jobId: string, events: readonly JobEvent[]): Promise<void> {
    for (let first = 0; first < events.length; first += 1000) {
      await db
        .insertInto('job_event')
        .values(events.slice(first, first + 1000).map((event) => ({ job_id: jobId, id: event.id, event: json(event) })))
        .onConflict((conflict) => conflict.columns(['job_id', 'id']).doNothing())
        .execute();
    }
  },

  async after(jobId: string, id: number, limit: number): Promise<JobEvent[]> {
    const rows = await db.selectFrom('job_event').select('event').where('job_id', '=', jobId).where('id', '>', id).orderBy('id').limit(limit).execute();
    return rows.map(({ event }) => event);
  },
});
