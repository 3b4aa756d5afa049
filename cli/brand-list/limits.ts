import { InputError } from '../../schema/errors.js';

export const MAX_FILE_MB = 10;
export const MAX_UNPACKED_MB = 20;
/** Empty rows between brands count too. */
export const MAX_ROWS = 50_000;
export const MAX_ROW_LENGTH = 30_000;
/** Rows times columns of a workbook, out to each sheet's last filled cell. */
export const MAX_CELLS = 5_000_000;
export const MB = 1024 * 1024;
/** A sheet may be formatted, and so saved, down to its very last row. */
export const EXCEL_ROWS = 1_048_576;

export const tooManyRows = () => new InputError(`it has more than the limit of ${MAX_ROWS} rows.`);
