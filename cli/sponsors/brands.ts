import { readFile } from 'node:fs/promises';
import { learnLogo } from '../../activities/brands/logos/find.js';
import { fingerprint, type ObjectStore } from '../../media/store.js';
import type { Brand } from '../../schema/brands.js';
import { InputError, messageOf } from '../../schema/errors.js';
import { readBrandList } from '../brand-list/read.js';

/** Checks an example picture, the first time that it is seen, and stores it under its content. */
async function storeLogo(store: ObjectStore, path: string): Promise<string> {
  const bytes = await readFile(path);
  const key = `logos/${fingerprint(bytes)}`;
  if (await store.head(key)) return key;
  await learnLogo(bytes).catch((error: unknown) => {
    throw new InputError(`${path}: ${messageOf(error).split('\n')[0]}`);
  });
  await store.put(key, bytes);
  return key;
}

/** The brands of a list on disk, with their example pictures moved into the store. */
export async function loadBrands(path: string, store: ObjectStore, notice: (line: string) => void): Promise<Brand[]> {
  const { brands, notes } = await readBrandList(path);
  notes.forEach(notice);
  const stored: Brand[] = [];
  for (const brand of brands)
    stored.push({ ...brand, logos: await Promise.all(brand.logos.map((logo) => storeLogo(store, logo))) });
  return stored;
}
