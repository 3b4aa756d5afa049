import { sql } from 'kysely';
import { type Airing, type Brand, type BrandSource, foldName } from '../schema/brands.js';
import { type Connection, json } from './tables.js';

export interface Find extends Brand {
  source: BrandSource;
  airing: Airing;
}

export const brands = (db: Connection) => ({
  list() {
    return db.selectFrom('brand').selectAll().orderBy('folded_name').execute();
  },

  /**
   * Replaces what is known of one timeline, for the brands that were looked for, so that no match counts twice. A new
   * brand is added; a known one gains aliases and logos.
   */
  async saveAirings(timelineId: string, lookedFor: string[], finds: Find[]): Promise<void> {
    const union = (column: 'aliases' | 'logos') => sql<string>`(
      select coalesce(jsonb_agg(distinct item), '[]')
      from jsonb_array_elements(${sql.ref(`brand.${column}`)} || ${sql.ref(`excluded.${column}`)}) as item)`;
    await sql`select pg_advisory_xact_lock(hashtext('brand'))`.execute(db); // Two jobs would lock rows in different orders.
    await db
      .updateTable('brand')
      .set({ airings: sql`airings - ${timelineId}::text` })
      .where('folded_name', '=', sql<string>`any(${lookedFor.map(foldName)})`)
      .execute();
    if (finds.length === 0) return;
    const rows = finds.map(({ name, aliases, logos, source, airing }) => ({
      name,
      folded_name: foldName(name),
      aliases: json(aliases),
      logos: json(logos),
      source,
      airings: json({ [timelineId]: airing }),
    }));
    await db
      .insertInto('brand')
      .values(rows)
      .onConflict((conflict) =>
        conflict.column('folded_name').doUpdateSet({
          aliases: union('aliases'),
          logos: union('logos'),
          airings: sql`brand.airings || excluded.airings`,
        }),
      )
      .execute();
  },
});
