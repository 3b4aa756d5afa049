import { Brand, foldName, MAX_BRANDS, MAX_NAME_LENGTH } from '../../schema/brands.js';
import { InputError } from '../../schema/errors.js';
import { quote, tidy, type Entry, type Note } from './entry.js';

/** What people type in a cell that has nothing to say. */
const PLACEHOLDER = /^([-–—?]+|#?n\/a|null)$/i;

function spelling(text: string, what: 'name' | 'alias', place: string): string {
  const clean = tidy(text).normalize('NFC');
  const fault = (cause: string) => new InputError(`the ${what} ${quote(clean)} in ${place} ${cause}.`);
  if (clean.length > MAX_NAME_LENGTH) throw fault(`is longer than ${MAX_NAME_LENGTH} characters`);
  if (clean.includes('\ufffd')) throw fault('has a letter that was lost when the file was saved. Type it again');
  if (foldName(clean) === '') throw fault('has no letter or digit');
  return clean;
}

function aliasesOf(entry: Entry): string[] {
  return entry.aliases
    .flatMap((cell) => cell.split(/[;\n]/))
    .map(tidy)
    .filter((alias) => alias !== '' && !PLACEHOLDER.test(alias));
}

function checkCounts(brand: Brand, place: string): void {
  const issue = Brand.safeParse(brand).error?.issues[0];
  if (issue?.code !== 'too_big') return;
  throw new InputError(`${quote(brand.name)} in ${place} has more than ${issue.maximum} ${String(issue.path[0])}.`);
}

/** One brand for each name, spelt as it first appears. No spelling belongs to two brands. */
export function mergeEntries(entries: Entry[], note: Note): Brand[] {
  const brands = new Map<string, Brand>();
  const owners = new Map<string, { brand: Brand; place: string }>();
  const repeats: string[] = [];

  /** Whether the spelling is new. */
  function claim(text: string, brand: Brand, place: string): boolean {
    const owner = owners.get(foldName(text));
    if (owner && owner.brand !== brand) {
      const both = `${quote(owner.brand.name)} (${owner.place}) and ${quote(brand.name)} (${place})`;
      throw new InputError(`${quote(text)} stands for both ${both}. Keep it for one of them.`);
    }
    if (!owner) owners.set(foldName(text), { brand, place });
    return !owner;
  }

  for (const entry of entries) {
    const { place, logos } = entry;
    const aliases = aliasesOf(entry);
    if (tidy(entry.name) === '') {
      if (aliases.length + logos.length === 0) continue;
      throw new InputError(`${place} has ${aliases.length > 0 ? 'aliases' : 'logos'} but no name.`);
    }
    const name = spelling(entry.name, 'name', place);
    const brand = brands.get(foldName(name)) ?? { name, aliases: [], logos: [] };
    brands.set(foldName(name), brand);
    if (brands.size > MAX_BRANDS) throw new InputError(`${place} is past the limit of ${MAX_BRANDS} brands.`);
    if (!claim(name, brand, place)) repeats.push(`${quote(name)} in ${place}`);
    for (const alias of aliases.map((text) => spelling(text, 'alias', place))) {
      if (claim(alias, brand, place)) brand.aliases.push(alias);
    }
    brand.logos = [...new Set([...brand.logos, ...logos])];
    checkCounts(brand, place);
  }
  if (brands.size === 0) throw new InputError('it holds no brands.');
  if (repeats.length > 0) {
    const more = repeats.length > 3 ? ` and ${repeats.length - 3} more` : '';
    note(`repeated names were merged with their first mention: ${repeats.slice(0, 3).join(', ')}${more}.`);
  }
  return [...brands.values()];
}
