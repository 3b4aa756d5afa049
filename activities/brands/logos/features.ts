import type { Plane } from './plane.js';

/** A spot that is lighter or darker than all around it, in the pixels of its plane. */
export interface Spot {
  x: number;
  y: number;
  /** 1 for a light spot, -1 for a dark one. */
  sign: number;
  strength: number;
}

/** For each spot, 128 bytes of gradient histogram, and the same as 128 bits for a fast first comparison. */
export interface Descriptors {
  bytes: Uint8Array;
  bits: Int32Array;
}

export const BYTES = 128;
export const WORDS = 4;

const TILE_PX = 48;
const GRID = 9;

/** Fills `out` for the row that begins at `start`, lists in `columns` where it reaches `floor`, and counts those. */
function readDeterminants(data: Float32Array, start: number, out: Float32Array, floor: number, columns: Int32Array) {
  const width = out.length;
  let count = 0;
  out.fill(0);
  for (let at = start + 2, end = start + width - 2; at < end; at++) {
    const twice = 2 * data[at];
    const bend = (data[at - 2] + data[at + 2] - twice) * (data[at - 2 * width] + data[at + 2 * width] - twice);
    if (bend < floor) continue;
    const twist = data[at - width - 1] + data[at + width + 1] - data[at - width + 1] - data[at + width - 1];
    out[at - start] = bend - twist * twist;
    columns[count] = at - start;
    count += +(bend - twist * twist >= floor);
  }
  return count;
}

/** The peaks of the Hessian's determinant in a smooth plane: the strongest `perTile` of each 48 px square. */
export function findSpots({ width, height, data }: Plane, minContrast: number, perTile: number): Spot[] {
  const across = Math.ceil(width / TILE_PX);
  const tiles = Array.from({ length: across * Math.ceil(height / TILE_PX) }, (): Spot[] => []);
  const floor = minContrast * minContrast;
  let above = new Float32Array(width);
  let here = new Float32Array(width);
  let below = new Float32Array(width);
  let [columns, nextColumns] = [new Int32Array(width), new Int32Array(width)];
  let nextCount = 0;
  for (let y = 2; y < height - 2; y++) {
    [above, here, below, columns, nextColumns] = [here, below, above, nextColumns, columns];
    const count = nextCount;
    nextCount = readDeterminants(data, y * width, below, floor, nextColumns);
    for (let i = 0; i < count; i++) {
      const x = columns[i];
      const peak = here[x];
      if (peak <= here[x - 1] || peak < here[x + 1] || peak <= above[x] || peak < below[x]) continue;
      if (peak <= above[x - 1] || peak <= above[x + 1] || peak < below[x - 1] || peak < below[x + 1]) continue;
      const at = (y - 1) * width + x;
      tiles[((y / TILE_PX) | 0) * across + ((x / TILE_PX) | 0)].push({
        x: x + 0.5 + (here[x + 1] - here[x - 1]) / (2 * (2 * peak - here[x + 1] - here[x - 1])),
        y: y - 0.5 + (below[x] - above[x]) / (2 * (2 * peak - below[x] - above[x])),
        sign: data[at - 2] + data[at + 2] < 2 * data[at] ? 1 : -1,
        strength: peak,
      });
    }
  }
  return tiles.flatMap((tile) =>
    tile.length > perTile ? tile.sort((a, b) => b.strength - a.strength).slice(0, perTile) : tile,
  );
}

const WINDOW = Float32Array.from({ length: GRID * GRID }, (_, i) =>
  Math.exp(-(((i % GRID) - 4) ** 2 + (Math.floor(i / GRID) - 4) ** 2) / 30),
);
const directions = new Float32Array(GRID * GRID * 8);
const rowSums = new Float32Array(GRID * 4 * 8);
const histogram = new Float32Array(BYTES);

/** Splits the gradient at 9 × 9 points, 2 px apart, between the two nearest of eight directions. */
function readDirections({ width, height, data }: Plane, spot: Spot): void {
  directions.fill(0);
  for (let row = 0; row < GRID; row++) {
    const y = (spot.y | 0) + 2 * row - 8;
    if (y < 1 || y >= height - 1) continue;
    for (let column = 0; column < GRID; column++) {
      const x = (spot.x | 0) + 2 * column - 8;
      if (x < 1 || x >= width - 1) continue;
      const at = y * width + x;
      const point = row * GRID + column;
      const dx = (data[at + 1] - data[at - 1]) * spot.sign * WINDOW[point];
      const dy = (data[at + width] - data[at - width]) * spot.sign * WINDOW[point];
      const ax = Math.abs(dx);
      const ay = Math.abs(dy);
      const left = +(dx < 0);
      const up = +(dy < 0);
      const lead = Math.abs(ax - ay);
      directions[point * 8 + left] = (lead + ax - ay) / 2;
      directions[point * 8 + 2 + up] = (lead + ay - ax) / 2;
      directions[point * 8 + 4 + 2 * left + up] = (ax + ay - lead) * Math.SQRT1_2;
    }
  }
}

/** Upright histograms in 4 × 4 cells. The spot's sign is divided out, so a negative has the same descriptor. */
export function describe(spots: { plane: Plane; spot: Spot }[]): Descriptors {
  const bytes = new Uint8Array(spots.length * BYTES);
  const bits = new Int32Array(spots.length * WORDS);
  for (let index = 0; index < spots.length; index++) {
    readDirections(spots[index].plane, spots[index].spot);
    for (let row = 0; row < GRID; row++) {
      for (let i = 0; i < 32; i++) {
        const at = row * GRID * 8 + (i >> 3) * 16 + (i & 7);
        rowSums[row * 32 + i] = directions[at] + 1.5 * directions[at + 8] + directions[at + 16];
      }
    }
    let total = 1e-6;
    for (let i = 0; i < BYTES; i++) {
      const at = (i >> 5) * 64 + (i & 31);
      total += histogram[i] = rowSums[at] + 1.5 * rowSums[at + 32] + rowSums[at + 64];
    }
    for (let i = 0; i < BYTES; i++) {
      const value = Math.min(255, Math.sqrt(histogram[i] / total) * 512) | 0;
      bytes[index * BYTES + i] = value;
      bits[index * WORDS + (i >> 5)] |= +(value > 38) << (i & 31);
    }
  }
  return { bytes, bits };
}
