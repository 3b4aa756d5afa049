import type { Profile } from '../schema/profile.js';
import { type Connection, json } from './tables.js';

export const profiles = (db: Connection) => ({
  async save(profile: Profile, builtIn: boolean): Promise<void> {
    const row = { ...profile, built_in: builtIn, pipeline: json(profile.pipeline), configs: json(profile.configs) };
    await db
      .insertInto('profile')
      .values(row)
      .onConflict((conflict) => conflict.column('name').doUpdateSet(row))
      .execute();
  },

  find(name: string) {
    return db.selectFrom('profile').selectAll().where('name', '=', name).executeTakeFirst();
  },

  /** False if the name is taken. */
  async add(profile: Profile): Promise<boolean> {
    const added = await db
      .insertInto('profile')
      .values({ ...profile, built_in: false, pipeline: json(profile.pipeline), configs: json(profile.configs) })
      .onConflict((conflict) => conflict.column('name').doNothing())
      .returning('name')
      .execute();
    return added.length > 0;
  },

  /** Others who want to change the profile wait until the transaction ends. */
  lock(name: string) {
    return db.selectFrom('profile').selectAll().where('name', '=', name).forUpdate().executeTakeFirst();
  },

  async remove(name: string): Promise<void> {
    await db.deleteFrom('profile').where('name', '=', name).execute();
  },

  page({ limit, offset }: { limit: number; offset: number }) {
    return db.selectFrom('profile').selectAll().orderBy('name').limit(limit).offset(offset).execute();
  },

  list(): Promise<Profile[]> {
    return db.selectFrom('profile').select(['name', 'description', 'pipeline', 'configs']).orderBy('name').execute();
  },
});
