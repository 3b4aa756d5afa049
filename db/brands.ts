import { type Selectable, sql } from 'kysely';
import { type Airing, type Brand, type BrandSource, foldName } from '../schema/brands.js';
import { type Connection, json, type Tables } from './tables.js';

export type BrandRow = Selectable<Tables['brand']>;

/** Held to the end of the transaction. Without it, two writers would lock rows in different orders. */
const lockTable = (db: Connection) => sql`select pg_advisory_xact_lock(hashtext('brand'))`.execute(db);

const columnsOf = ({ name, aliases, logos, airings }: Brand & Pick<BrandRow, 'airings'>) => ({
  name,
  folded_name: foldName(name),
  aliases: json(aliases),
  logos: json(logos),
  airings: json(airings),
});

export interface Find extends Brand {
  source: BrandSource;
  airing: Airing;
}

export const brands = (db: Connection) => ({
  list() {
    return db.selectFrom('brand').selectAll().orderBy('folded_name').execute();
  },

  async lock(): Promise<void> {
    await lockTable(db);
  },

  page(search: string | undefined, { limit, offset }: { limit: number; offset: number }): Promise<BrandRow[]> {
    let query = db.selectFrom('brand').selectAll();
    if (search) {
      query = query.where(sql<boolean>`(
        strpos(folded_name, ${foldName(search) || search}) > 0 or exists (
          select from jsonb_array_elements_text(aliases) as alias where strpos(lower(alias), lower(${search})) > 0))`);
    }
    return query.orderBy('folded_name').limit(limit).offset(offset).execute();
  },

  async count(): Promise<number> {
    const counted = db.selectFrom('brand').select(({ fn }) => fn.countAll().as('count'));
    return Number((await counted.executeTakeFirstOrThrow()).count);
  },

  find(id: string): Promise<BrandRow | undefined> {
    return db.selectFrom('brand').selectAll().where('id', '=', id).executeTakeFirst();
  },

  /** Under any spelling of the name. */
  named(name: string): Promise<BrandRow | undefined> {
    return db.selectFrom('brand').selectAll().where('folded_name', '=', foldName(name)).executeTakeFirst();
  },

  add(brand: Brand): Promise<BrandRow> {
    const row = { ...columnsOf({ ...brand, airings: {} }), source: 'manual' as const };
    return db.insertInto('brand').values(row).returningAll().executeTakeFirstOrThrow();
  },

  async update(brand: BrandRow): Promise<void> {
    await db.updateTable('brand').set(columnsOf(brand)).where('id', '=', brand.id).execute();
  },

  async remove(id: string): Promise<void> {
    await db.deleteFrom('brand').where('id', '=', id).execute();
  },

  /**
   * Replaces what is known of one timeline, for the brands that were looked for, so that no match counts twice. A new
   * brand is added; a known one gains aliases and logos.
   */
  async saveAirings(timelineId: string, lookedFor: string[], finds: Find[]): Promise<void> {
    const union = (column: 'aliases' | 'logos') => sql<string>`(
      select coalesce(jsonb_agg(distinct item), '[]')
      from jsonb_array_elements(${sql.ref(`brand.${column}`)} || ${sql.ref(`excluded.${column}`)}) as item)`;
    await lockTable(db);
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
