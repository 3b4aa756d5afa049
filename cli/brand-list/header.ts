import { foldName } from '../../schema/brands.js';
import { tidy } from './entry.js';

export type Role = 'name' | 'aliases' | 'logos';

/** Folded headings. Of several name columns in one table, the one listed first here is used. */
const NAME_HEADINGS = `name brandname brand sponsorname sponsor canonicalname names brandnames brands sponsornames
  sponsors advertiser partnername partner companyname company marke markenname marque marca merk nom nombre nome naam
  firma patrocinador`.split(/\s+/);
const ALIAS_HEADING =
  /^(brand|sponsor)?(alias(es|e)?|aka|alsoknownas|synonyms?|variants?|(other|alt|alternate|alternative)(names?|spellings?)|spellings?)\d*$/;
const LOGO_HEADING = /^(brand|sponsor)?(logos?((file|image|picture)(name)?s?|paths?)?)\d*$/;

/** A remark in brackets, as in "Aliases (optional)", is no part of a heading. */
const foldHeading = (cell: string) => (cell.length > 100 ? '' : foldName(cell.replace(/(?<=\S)\s*\(.*\)/, '')));

export function roleOf(heading: string): Role | undefined {
  const folded = foldHeading(heading);
  if (NAME_HEADINGS.includes(folded)) return 'name';
  if (ALIAS_HEADING.test(folded)) return 'aliases';
  return LOGO_HEADING.test(folded) ? 'logos' : undefined;
}

/** Which columns hold what. `name` has several only if the same heading is repeated. */
export function columnsOf(headings: string[]): Record<Role, number[]> {
  const where = (test: (heading: string) => boolean) => headings.flatMap((cell, index) => (test(cell) ? [index] : []));
  const folded = headings.map(foldHeading);
  const name = NAME_HEADINGS.find((heading) => folded.includes(heading));
  return {
    name: where((heading) => foldHeading(heading) === name),
    aliases: where((heading) => roleOf(heading) === 'aliases'),
    logos: where((heading) => roleOf(heading) === 'logos'),
  };
}

export const filledCells = (row: string[]) => row.filter((cell) => tidy(cell) !== '');

export interface Header {
  rowIndex: number;
  /** Higher for a row that is more surely a header. */
  score: number;
}

export const HEADER_SEARCH_ROWS = 100;

/** A lone word such as "Partner" may be a brand, so it heads a list only if what stands above it reads as a title. */
function mayHeadAlone(word: string, above: string[][]): boolean {
  const titles = above.map((row) => filledCells(row).join(' ')).filter(Boolean);
  if (titles.every((title) => /brand|sponsor|list|^#/i.test(title))) return true;
  return titles.length <= 3 && (foldName(word) === 'name' || filledCells(above[above.length - 1]).length === 0);
}

/** The row that names the most columns. Rows above it are titles. */
export function findHeader(rows: string[][]): Header | undefined {
  let best: Header | undefined;
  for (const [rowIndex, row] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    if (!row.some((cell) => roleOf(cell) === 'name')) continue;
    const { name, aliases, logos } = columnsOf(row);
    const alone = filledCells(row).length === 1;
    if (alone && !mayHeadAlone(row[name[0]], rows.slice(0, rowIndex))) continue;
    const roles = Number(aliases.length > 0) + Number(logos.length > 0);
    const rank = NAME_HEADINGS.indexOf(foldHeading(row[name[0]]));
    const score = 1000 * roles + (alone ? 100 : 200) - rank;
    const startsTable = !best || roles > 0 || rows.slice(best.rowIndex + 1, rowIndex).every(isTitle);
    if (startsTable && score > (best?.score ?? 0)) best = { rowIndex, score };
  }
  return best;
}

const isTitle = (row: string[]) => filledCells(row).length <= 1;
