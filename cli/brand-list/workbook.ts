import { text } from 'node:stream/consumers';
import readWorkbook from 'read-excel-file/universal';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../schema/errors.js';
import { quote, type Entry, type Note } from './entry.js';
import { filledCells, findHeader } from './header.js';
import { EXCEL_ROWS, MAX_CELLS, MAX_ROWS, MAX_UNPACKED_MB, MB, tooManyRows } from './limits.js';
import { columnEntries, tableEntries } from './table.js';

const MAX_PARTS = 2000;
/** The address of a row, or of a cell, and whether the element is empty. */
const ADDRESS = /<(?:\w+:)?(?:c|row)\s(?:[^<>]{0,200}\s)?r\s*=\s*["']([A-Z]*)(\d+)["'][^<>]{0,400}?(\/?)>/g;

const tooLarge = (limit: string) => new InputError(`the workbook is past the limit of ${limit}. Save the list alone.`);

/** The reader fills in every cell up to the last, so one far-off cell can cost gigabytes. */
function cellsSpanned(xml: string): number {
  let [rows, columns, lastRow] = [0, 0, 0];
  for (const [, letters, row, empty] of xml.matchAll(ADDRESS)) {
    lastRow = Math.max(lastRow, Number(row));
    if (empty || !letters) continue;
    const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  if (rows > MAX_ROWS || lastRow > EXCEL_ROWS) throw tooManyRows();
  return Math.max(rows * columns, lastRow);
}

/** yauzl fails on a part that unpacks to more than it declares, so the declared sizes bound the work. */
async function checkSize(bytes: Buffer): Promise<void> {
  const zip = await yauzl.fromBufferPromise(bytes);
  if (zip.entryCount > MAX_PARTS) throw tooLarge(`${MAX_PARTS} parts`);
  let [unpackedBytes, cells, isWorkbook] = [0, 0, false];
  for await (const part of zip.eachEntry()) {
    unpackedBytes += part.uncompressedSize;
    if (unpackedBytes > MAX_UNPACKED_MB * MB) throw tooLarge(`${MAX_UNPACKED_MB} MB unpacked`);
    cells += cellsSpanned(await text(await zip.openReadStreamPromise(part)));
    if (cells > MAX_CELLS) throw tooLarge(`${MAX_CELLS} cells`);
    isWorkbook ||= part.fileName === 'xl/workbook.xml';
  }
  if (!isWorkbook) throw new InputError('it is an archive or document, not an xlsx workbook. Save it as CSV or xlsx.');
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? '';
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  return typeof cell === 'string' || typeof cell === 'number' ? String(cell) : '';
}

async function readSheets(bytes: Buffer): Promise<{ name: string; rows: string[][] }[]> {
  try {
    await checkSize(bytes);
    const sheets = await readWorkbook(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellText)) }));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`the workbook is damaged (${messageOf(error)}).`);
  }
}

/** Reads the first sheet that has a header, or else the first that is not empty. */
export async function workbookEntries(bytes: Buffer, note: Note): Promise<Entry[]> {
  const sheets = (await readSheets(bytes))
    .filter(({ rows }) => rows.some((row) => filledCells(row).length > 0))
    .map((sheet) => ({ ...sheet, header: findHeader(sheet.rows) }));
  if (sheets.length === 0) return [];
  const hasBody = ({ header, rows }: (typeof sheets)[number]) => header && rows.length > header.rowIndex + 1;
  const { name, rows, header } = sheets.find(hasBody) ?? sheets[0];
  if (sheets.length > 1) note(`of its ${sheets.length} sheets, only ${quote(name)} was read.`);
  return header ? tableEntries(rows, header, note) : columnEntries(rows);
}
