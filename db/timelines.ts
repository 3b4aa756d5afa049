import type { Timeline } from '../schema/media.js';
import { type Connection, json } from './tables.js';

export const timelines = (db: Connection) => ({
  async save(timeline: Timeline): Promise<void> {
    const row = { ...timeline, pieces: json(timeline.pieces) };
    await db
      .insertInto('timeline')
      .values(row)
      .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
      .execute();
  },

  get(id: string): Promise<Timeline> {
    return db.selectFrom('timeline').select(['id', 'name', 'pieces']).where('id', '=', id).executeTakeFirstOrThrow();
  },
});
