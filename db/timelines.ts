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

  find(id: string) {
    return db.selectFrom('timeline').selectAll().where('id', '=', id).executeTakeFirst();
  },

  /** The newest first. */
  list({ limit, offset }: { limit: number; offset: number }) {
    return db
      .selectFrom('timeline')
      .selectAll()
      .orderBy('created_at', 'desc')
      .orderBy('id')
      .limit(limit)
      .offset(offset)
      .execute();
  },

  get(id: string): Promise<Timeline> {
    return db.selectFrom('timeline').select(['id', 'name', 'pieces']).where('id', '=', id).executeTakeFirstOrThrow();
  },
});
