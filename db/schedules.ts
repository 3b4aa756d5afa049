import type { ScheduleSettings } from '../schema/requests/schedules.js';
import { settings } from './settings.js';
import type { Connection } from './tables.js';

const PREFIX = 'schedule/';

/** Temporal keeps a schedule's clock and firings. What it runs is kept here, where a list is never behind a write. */
export const schedules = (db: Connection) => ({
  save: (schedule: ScheduleSettings) => settings(db).set(PREFIX + schedule.id, schedule),

  find: async (id: string) => (await settings(db).get(PREFIX + id)) as ScheduleSettings | undefined,

  async ids(): Promise<string[]> {
    const rows = await db
      .selectFrom('setting')
      .select('name')
      .where('name', 'like', `${PREFIX}%`)
      .orderBy('name')
      .execute();
    return rows.map(({ name }) => name.slice(PREFIX.length));
  },

  async remove(id: string): Promise<void> {
    await db
      .deleteFrom('setting')
      .where('name', '=', PREFIX + id)
      .execute();
  },
});
