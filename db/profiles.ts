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

  list(): Promise<Profile[]> {
    return db.selectFrom('profile').select(['name', 'description', 'pipeline', 'configs']).orderBy('name').execute();
  },
});
