import type { Picture, Size } from '../schema/geometry.js';
import type { Affine } from './quads.js';

/**
 * Fills a picture of `size` from `source`; `toSource` takes its coordinates to the source's. Where that shrinks, each
 * pixel averages several taps. Outside the source, the nearest edge goes on.
 */
export function warp(source: Picture, toSource: Affine, { width, height }: Size): Picture {
  const { data, channels } = source;
  const [a, b, c, d, e, f] = toSource;
  const tapsAlong = (stepPx: number) => Math.max(1, Math.min(4, Math.round(stepPx)));
  const [tapsX, tapsY] = [tapsAlong(Math.hypot(a, d)), tapsAlong(Math.hypot(b, e))];
  const [maxX, maxY, stride] = [source.width - 1, source.height - 1, source.width * channels];
  const weight = 1 / (tapsX * tapsY);
  const out = new Uint8Array(width * height * channels);
  const row = new Float32Array(width * channels);
  for (let y = 0; y < height; y++) {
    row.fill(0);
    for (let tap = 0; tap < tapsX * tapsY; tap++) {
      const u = ((tap % tapsX) + 0.5) / tapsX;
      const v = y + (Math.floor(tap / tapsX) + 0.5) / tapsY;
      let sourceX = a * u + b * v + c - 0.5;
      let sourceY = d * u + e * v + f - 0.5;
      for (let to = 0; to < row.length; sourceX += a, sourceY += d) {
        const px = sourceX < 0 ? 0 : sourceX > maxX ? maxX : sourceX;
        const py = sourceY < 0 ? 0 : sourceY > maxY ? maxY : sourceY;
        const left = px | 0;
        const top = py | 0;
        const fx = px - left;
        const fy = py - top;
        const right = left < maxX ? channels : 0;
        const down = top < maxY ? stride : 0;
        for (let from = top * stride + left * channels, last = to + channels; to < last; to++, from++) {
          const upper = data[from] + (data[from + right] - data[from]) * fx;
          const lower = data[from + down] + (data[from + down + right] - data[from + down]) * fx;
          row[to] += upper + (lower - upper) * fy;
        }
      }
    }
    for (let x = 0, to = y * row.length; x < row.length; x++) out[to++] = row[x] * weight + 0.5;
  }
  return { data: out, width, height, channels };
}

/** Copies `part` into `target` with its first pixel at (x, y). It must fit. */
export function paste(target: Picture, part: Picture, x: number, y: number): void {
  const rowBytes = part.width * part.channels;
  for (let row = 0; row < part.height; row++) {
    target.data.set(
      part.data.subarray(row * rowBytes, (row + 1) * rowBytes),
      ((y + row) * target.width + x) * target.channels,
    );
  }
}

/** A copy of the part of `source` that starts at (x, y). It must lie inside. */
export function cut(source: Picture, x: number, y: number, { width, height }: Size): Picture {
  const { channels } = source;
  const data = new Uint8Array(width * height * channels);
  for (let row = 0; row < height; row++) {
    const from = ((y + row) * source.width + x) * channels;
    data.set(source.data.subarray(from, from + width * channels), row * width * channels);
  }
  return { data, width, height, channels };
}
