import type { PackedMask } from '../schema/footage.js';
import type { Point, Rect, Size } from '../schema/geometry.js';

/** One byte a cell, row by row; any value but 0 is set. */
export interface Mask extends Size {
  data: Uint8Array;
}

export function packMask({ width, height, data }: Mask): PackedMask {
  const runs = [0];
  for (const value of data) {
    if (Boolean(value) !== (runs.length % 2 === 0)) runs.push(0);
    runs[runs.length - 1]++;
  }
  return { width, height, runs };
}

export function unpackMask({ width, height, runs }: PackedMask): Mask {
  const data = new Uint8Array(width * height);
  let at = 0;
  runs.forEach((run, index) => data.fill(index % 2, at, (at += run)));
  return { width, height, data };
}

/** The share of a rectangle, given in the mask's own cells, that is set. */
export function shareSet({ width, height, data }: Mask, rect: Rect): number {
  const [left, right] = [Math.max(0, Math.floor(rect.x)), Math.min(width, Math.ceil(rect.x + rect.width))];
  const [top, bottom] = [Math.max(0, Math.floor(rect.y)), Math.min(height, Math.ceil(rect.y + rect.height))];
  let set = 0;
  for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) if (data[y * width + x]) set++;
  return set && set / ((right - left) * (bottom - top));
}

/** Calls `visit` with the cells, as indices, of each group that touches by side or corner. Clears the mask as it goes. */
export function takeBlobs({ width, data }: Mask, visit: (cells: number[]) => void): void {
  for (let start = 0; start < data.length; start++) {
    if (!data[start]) continue;
    data[start] = 0;
    const cells = [start];
    for (const cell of cells) {
      const x = cell % width;
      for (let row = cell - width; row <= cell + width; row += width) {
        for (let next = x > 0 ? row - 1 : row; next <= (x < width - 1 ? row + 1 : row); next++) {
          if (next < 0 || next >= data.length || !data[next]) continue;
          data[next] = 0;
          cells.push(next);
        }
      }
    }
    visit(cells);
  }
}

/** The outer corners of a blob's first and last cell in each row: enough for its bounds in any direction. */
export function rimOf(cells: readonly number[], width: number): Point[] {
  const rows = new Map<number, [number, number]>();
  for (const cell of cells) {
    const [x, y] = [cell % width, Math.floor(cell / width)];
    const row = rows.get(y);
    if (!row) rows.set(y, [x, x]);
    else if (x < row[0]) row[0] = x;
    else if (x > row[1]) row[1] = x;
  }
  return [...rows].flatMap(([y, [left, right]]): Point[] => [
    [left, y],
    [left, y + 1],
    [right + 1, y],
    [right + 1, y + 1],
  ]);
}
