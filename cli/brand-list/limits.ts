export const MAX_FILE_MB = 10;
export const MAX_UNPACKED_MB = 20;
/** Empty rows between brands count too. */
export const MAX_ROWS = 50_000;
/** Rows times columns of a workbook, out to each sheet's last filled cell. */
export const MAX_CELLS = 5_000_000;
export const MB = 1024 * 1024;
