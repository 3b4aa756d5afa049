import { CsvError, parse, type Options } from 'csv-parse/sync';
import { InputError } from '../../schema/errors.js';
import { quote, tidy, type Entry, type Note } from './entry.js';
import { filledCells, findHeader, HEADER_SEARCH_ROWS, roleOf, type Header } from './header.js';
import { MAX_ROW_LENGTH, MAX_ROWS, tooManyRows } from './limits.js';
import { columnEntries, NO_HEADER, tableEntries } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Text never holds it, so each line is one cell. */
const NO_DELIMITER = '\0';
const PICTURE_FILE = /\.(png|jpe?g|webp|gif|svg|avif|tiff?|bmp)\s*$/i;
/** A comma parts columns unless a space follows it, as in "Nike, Inc.", or it stands within a number. */
const COLUMN_BREAK = /[\t;|]|(?<!\d),(?! )|,(?![ \d])/;

const unclosedQuote = (row: number) => new InputError(`row ${row} opens a quote (") that is not closed.`);

function parseRows(text: string, delimiter: string, options?: Options): string[][] {
  // Blanks before an opening quote or after a closing one would make the quotes part of the cell.
  const edge = `[^\\S\\n${delimiter}]{1,100}`;
  const padding = new RegExp(`(?<=^|[${delimiter}])${edge}(?=")|(?<=")${edge}(?=$|[${delimiter}])`, 'gm');
  const rules = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true };
  return parse(text.replace(padding, ''), { ...rules, ...options });
}

function splitRows(text: string, delimiter: string): string[][] {
  try {
    const rows = parseRows(text, delimiter);
    // A stray quote that meets a later one swallows the rows between them.
    const broken = rows.findIndex((row) => row.some((cell) => cell.startsWith('"') && cell.includes('\n')));
    if (broken >= 0) throw unclosedQuote(broken + 1);
    return rows.map((row) => row.map((cell) => cell.replace(/^="(.*)"$/, '$1')));
  } catch (error) {
    throw error instanceof CsvError ? unclosedQuote(Number(error.records) + 1) : error;
  }
}

/** The delimiter under which a header stands out most. */
function findLayout(text: string, delimiters: string[]): (Header & { delimiter: string }) | undefined {
  const start = text.slice(0, 32_768);
  const layouts = delimiters.flatMap((delimiter) => {
    const header = findHeader(parseRows(start, delimiter, { to: HEADER_SEARCH_ROWS, skip_records_with_error: true }));
    return header ? [{ ...header, delimiter }] : [];
  });
  return layouts.sort((a, b) => b.score - a.score)[0];
}

/** Where `;` parts both columns and aliases, a typed row runs past its header. File endings tell logos from aliases. */
function fitToHeader(row: string[], headings: string[], delimiter: string, rowNumber: number): string[] {
  if (filledCells(row.slice(headings.length)).length === 0) return row;
  const roles = headings.map(roleOf);
  const firstList = roles.findLastIndex((role) => role !== 'aliases' && role !== 'logos') + 1;
  if (delimiter !== ';' || firstList === headings.length) {
    const fix = `Put quotes around a cell that holds ${delimiter === '\t' ? 'a tab' : `"${delimiter}"`}.`;
    throw new InputError(`row ${rowNumber} has more cells than the header. ${fix}`);
  }
  const lists = roles.slice(firstList);
  const roleOfCell = (cell: string) => (lists.length === 1 ? lists[0] : PICTURE_FILE.test(cell) ? 'logos' : 'aliases');
  const rest = row.slice(firstList);
  return [
    ...row.slice(0, firstList),
    ...lists.map((role) => rest.filter((cell) => roleOfCell(cell) === role).join(';')),
  ];
}

/** Drops the empty cells that a spreadsheet writes around the only column, or the empty rows after the last. */
function trimSeparators(text: string, sides: 'both' | 'end'): string {
  const isBlank = (character: string) => /[\s,;|]/.test(character);
  let [start, end] = [0, text.length];
  while (end > 0 && isBlank(text[end - 1])) end--;
  while (sides === 'both' && start < end && isBlank(text[start])) start++;
  return text.slice(start, end);
}

/** One name a line. Lines that look like columns are refused if most do, as their meaning is unknown. */
function lineEntries(text: string, note: Note): Entry[] {
  const lines = text.split('\n').map((line) => (/^\s*#(\s|$)/.test(line) ? '' : trimSeparators(line, 'both')));
  const rows = splitRows(lines.join('\n'), NO_DELIMITER);
  const header = findHeader(rows);
  const body = lines.map((line, index) => (index > (header?.rowIndex ?? -1) ? line : ''));
  const hasColumns = (line: string) => COLUMN_BREAK.test(line.replace(/"[^"]*"/g, '_'));
  const first = body.findIndex(hasColumns);
  if (first >= 0) {
    const where = `row ${first + 1}, ${quote(body[first])},`;
    if (2 * body.filter(hasColumns).length > body.filter(tidy).length) {
      throw new InputError(`${where} has several columns with no heading. ${NO_HEADER}`);
    }
    note(`${where} was read as one name. Aliases need a header row: name,aliases.`);
  }
  return header ? tableEntries(rows, header, note) : columnEntries(rows);
}

function checkSize(text: string): void {
  const lines = text.split('\n', MAX_ROWS + 1);
  if (lines.length > MAX_ROWS) throw tooManyRows();
  const long = lines.findIndex((line) => line.length > MAX_ROW_LENGTH);
  if (long >= 0) throw new InputError(`row ${long + 1} is past the limit of ${MAX_ROW_LENGTH} characters.`);
}

/** Reads text with `\n` line ends: a table under a header, or one name a line. */
export function textEntries(file: string, note: Note): Entry[] {
  const declared = /^"?sep=([,;|\t:~])"?[,;\t ]*$/im.exec(file.slice(0, 200).split('\n', 1)[0]);
  const text = trimSeparators(file.slice(declared?.[0].length), 'end');
  checkSize(text);
  const layout = findLayout(text, declared ? [declared[1]] : DELIMITERS);
  if (!layout) return lineEntries(text, note);
  const rows = splitRows(text, layout.delimiter);
  const headings = rows[layout.rowIndex];
  if (headings.length === 1) return lineEntries(text, note);
  const fitted = rows.map((row, index) =>
    index > layout.rowIndex ? fitToHeader(row, headings, layout.delimiter, index + 1) : row,
  );
  return tableEntries(fitted, layout, note);
}
