import type { z } from 'zod';
import type { BrandRow } from '../../../db/brands.js';
import type { Database, Repositories } from '../../../db/database.js';
import { type Airing, foldName } from '../../../schema/brands.js';
import { InputError } from '../../../schema/errors.js';
import { type BrandReply, MAX_ALIASES, MAX_LOGOS } from '../../../schema/requests/brands.js';
import { found, HttpError } from '../../route.js';
import { atomically } from './transaction.js';

export const brandOf = async (db: Repositories, id: string): Promise<BrandRow> =>
  found(await db.brands.find(id), `brand ${id}`);

export function describeBrand({ airings, created_at, ...brand }: BrandRow): z.infer<typeof BrandReply> {
  const seconds = Object.values(airings).reduce((sum, airing) => sum + airing.seconds, 0);
  return {
    ...brand,
    total_airings: Object.keys(airings).length,
    total_seconds: Number(seconds.toFixed(3)),
    created_at: created_at.toISOString(),
  };
}

/** The first spelling of each alias that is not the name itself. */
export function distinctAliases(name: string, aliases: string[]): string[] {
  const seen = new Set([foldName(name)]);
  return aliases.filter((alias) => !seen.has(foldName(alias)) && seen.add(foldName(alias)));
}

export async function requireFreeName(tables: Repositories, name: string, ownId?: string): Promise<void> {
  const holder = await tables.brands.named(name);
  if (holder && holder.id !== ownId)
    throw new HttpError(409, 'conflict', `There is already a brand called "${holder.name}": ${holder.id}.`);
}

export function editBrand(
  db: Database,
  id: string,
  change: (brand: BrandRow, tables: Repositories) => BrandRow | Promise<BrandRow>,
) {
  return atomically(db, async (tables) => {
    await tables.brands.lock();
    const changed = await change(await brandOf(tables, id), tables);
    const brand = {
      ...changed,
      aliases: distinctAliases(changed.name, changed.aliases),
      logos: [...new Set(changed.logos)],
    };
    if (brand.aliases.length > MAX_ALIASES) throw new InputError(`A brand can have at most ${MAX_ALIASES} aliases.`);
    if (brand.logos.length > MAX_LOGOS) throw new InputError(`A brand can have at most ${MAX_LOGOS} logos.`);
    await requireFreeName(tables, brand.name, brand.id);
    await tables.brands.update(brand);
    return describeBrand(brand);
  });
}

/** Two names may have been on screen at once, so their seconds in one video can't be added. The longer time stands. */
export function mergeBrands(kept: BrandRow, other: BrandRow): BrandRow {
  const airings = new Map<string, Airing>(Object.entries(kept.airings));
  for (const [timeline, airing] of Object.entries(other.airings)) {
    if (airing.seconds > (airings.get(timeline)?.seconds ?? -1)) airings.set(timeline, airing);
  }
  return {
    ...kept,
    aliases: [...kept.aliases, other.name, ...other.aliases],
    logos: [...kept.logos, ...other.logos],
    airings: Object.fromEntries(airings),
  };
}
