import type { Probe } from '../schema/media.js';
import { type Connection, json } from './tables.js';

export const mediaAssets = (db: Connection) => ({
  byKey(key: string) {
    return db.selectFrom('media_asset').selectAll().where('key', '=', key).executeTakeFirst();
  },

  find(id: string) {
    return db.selectFrom('media_asset').selectAll().where('id', '=', id).executeTakeFirst();
  },

  list({ limit, offset }: { limit: number; offset: number }) {
    return db.selectFrom('media_asset').selectAll().orderBy('key').limit(limit).offset(offset).execute();
  },

  save(asset: { key: string; content_hash: string; size_bytes: number; stamp: string; probe: Probe }) {
    const row = { ...asset, probe: json(asset.probe) };
    return db
      .insertInto('media_asset')
      .values(row)
      .onConflict((conflict) => conflict.column('key').doUpdateSet(row))
      .returningAll()
      .executeTakeFirstOrThrow();
  },
});
