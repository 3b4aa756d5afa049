import type { Rect, Size } from '../../../schema/geometry.js';

/** One number a pixel, in rows. Pictures hold grey levels, 0 to 255. */
export interface Plane extends Size {
  data: Float32Array;
}

export function newPlane(width: number, height: number): Plane {
  return { width, height, data: new Float32Array(width * height) };
}

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;

export function quantile(values: ArrayLike<number>, share: number): number {
  return Float32Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}

/** Bilinear, with pixel centres at +0.5 and the border repeated outwards. The plane is at least 2 px each way. */
export function sample({ width, height, data }: Plane, x: number, y: number): number {
  const u = clamp(x - 0.5, 0, width - 1.001);
  const v = clamp(y - 0.5, 0, height - 1.001);
  const column = u | 0;
  const row = v | 0;
  const at = row * width + column;
  const top = data[at] + (data[at + 1] - data[at]) * (u - column);
  const bottom = data[at + width] + (data[at + width + 1] - data[at + width]) * (u - column);
  return top + (bottom - top) * (v - row);
}

/** Blurs one row of `data` into `out`, from the rows that begin at the five offsets. */
function blurRow(data: Float32Array, out: Float32Array, width: number, rows: number[], far: number): void {
  const up2 = rows[0] | 0;
  const up = rows[1] | 0;
  const row = rows[2] | 0;
  const down = rows[3] | 0;
  const down2 = rows[4] | 0;
  const middle = 0.5 - 2 * far;
  let a = far * (data[up2] + data[down2]) + 0.25 * (data[up] + data[down]) + middle * data[row];
  let b = a;
  let c = a;
  let d = far * (data[up2 + 1] + data[down2 + 1]) + 0.25 * (data[up + 1] + data[down + 1]) + middle * data[row + 1];
  for (let x = 2; x < width; x++) {
    const e = far * (data[up2 + x] + data[down2 + x]) + 0.25 * (data[up + x] + data[down + x]) + middle * data[row + x];
    out[row + x - 2] = far * (a + e) + 0.25 * (b + d) + middle * c;
    a = b;
    b = c;
    c = d;
    d = e;
  }
  out[row + width - 2] = far * (a + d) + 0.25 * (b + d) + middle * c;
  out[row + width - 1] = far * (b + d) + 0.25 * (c + d) + middle * d;
}

/** A binomial blur of five taps (sigma 1 px), or of three (0.7 px). The plane is at least 2 px wide. */
export function blur({ width, height, data }: Plane, taps: 3 | 5 = 5): Plane {
  const out = newPlane(width, height);
  const rows = [0, 0, 0, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < 5; i++) rows[i] = Math.min(Math.max(y + i - 2, 0), height - 1) * width;
    blurRow(data, out.data, width, rows, taps === 5 ? 1 / 16 : 0);
  }
  return out;
}

/** Resamples each row's span from `start` to `count` means, and writes it as a column. */
function resampleRows({ width, height, data }: Plane, start: number, length: number, count: number): Plane {
  const out = newPlane(height, count);
  const step = length / count;
  const reach = Math.max(step, 1) / 2;
  for (let i = 0; i < count; i++) {
    const centre = start + (i + 0.5) * step;
    for (let x = Math.floor(centre - reach); x < centre + reach; x++) {
      const weight = (Math.min(x + 1, centre + reach) - Math.max(x, centre - reach)) / (2 * reach);
      const column = clamp(x, 0, width - 1);
      for (let y = 0; y < height; y++) out.data[i * height + y] += weight * data[y * width + column];
    }
  }
  return out;
}

/** Averages when it shrinks and interpolates when it enlarges. `part` may reach past the border, which is repeated. */
export function resize(plane: Plane, size: Size, part?: Rect): Plane {
  const { x, y, width, height } = part ?? { x: 0, y: 0, width: plane.width, height: plane.height };
  return resampleRows(resampleRows(plane, x, width, size.width), y, height, size.height);
}
