import { type Connection, json } from './tables.js';

/** The defaults for new jobs are under `job_defaults`. */
export const settings = (db: Connection) => ({
  async get(name: string): Promise<unknown> {
    return (await db.selectFrom('setting').select('value').where('name', '=', name).executeTakeFirst())?.value;
  },

  async set(name: string, value: unknown): Promise<void> {
    await db
      .insertInto('setting')
      .values({ name, value: json(value) })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ value: json(value) }))
      .execute();
  },
});
