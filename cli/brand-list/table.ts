import { InputError } from '../../schema/errors.js';
import { quote, tidy, type Entry, type Note } from './entry.js';
import { columnsOf, filledCells, type Header } from './header.js';

export const NO_HEADER = 'Add a header row with "name" above the brands, and "aliases" or "logos" if it has them.';

/** The entries under a header. A header that is repeated further down, as in joined lists, is skipped. */
export function tableEntries(rows: string[][], { rowIndex }: Header, note: Note): Entry[] {
  const headings = rows[rowIndex];
  const columns = columnsOf(headings);
  const [nameColumn] = columns.name;
  if (columns.name.length > 1) {
    throw new InputError(`row ${rowIndex + 1} has two columns headed ${quote(headings[nameColumn])}. Rename one.`);
  }
  const [title] = rows.slice(0, rowIndex).flatMap(filledCells);
  if (title) note(`row ${rowIndex + 1} is the header, so ${quote(title)} above it is not a brand.`);
  const headerText = filledCells(headings).join();
  return rows.flatMap((row, index) => {
    if (index <= rowIndex || filledCells(row).join() === headerText) return [];
    const cells = (indexes: number[]) => indexes.map((column) => row[column] ?? '');
    const name = row[nameColumn] ?? '';
    return [{ place: `row ${index + 1}`, name, aliases: cells(columns.aliases), logos: cells(columns.logos) }];
  });
}

/** The entries of a table with no header, which can only be one column of names. */
export function columnEntries(rows: string[][]): Entry[] {
  const top = rows.findIndex((row) => filledCells(row).length > 0);
  const heading = rows[top]?.find((cell) => /^(aliases|logos)$/i.test(tidy(cell)));
  if (heading) {
    throw new InputError(`row ${top + 1} heads a column ${quote(heading)}, but none "name".`);
  }
  return rows.map((row, index) => {
    const [name = '', second] = filledCells(row);
    if (second) throw new InputError(`row ${index + 1} has several columns, but none is headed "name". ${NO_HEADER}`);
    return { place: `row ${index + 1}`, name: tidy(name), aliases: [], logos: [] };
  });
}
