import type { Picture } from '../../../schema/geometry.js';
import { blur, newPlane, type Plane } from './plane.js';

export interface Level {
  plane: Plane;
  /** Frame pixels to one pixel of the plane. */
  scale: number;
}

/** One channel of a frame: as it came, and smoothed at every half octave. */
export interface Pyramid {
  sharp: Level;
  levels: Level[];
}

const SMALLEST_SIDE_PX = 16;

export const lumaOf = (red: number, green: number, blue: number): number => 0.299 * red + 0.587 * green + 0.114 * blue;
export const rednessOf = (red: number, green: number, blue: number): number => 0.5 * red - 0.2 * green - 0.3 * blue;

function shrinkHalfOctave({ width, height, data }: Plane): Plane {
  const out = newPlane(Math.floor(width / Math.SQRT2), Math.floor(height / Math.SQRT2));
  const between = new Float32Array(width);
  const columns = new Int32Array(out.width).map((_, x) => (x + 0.5) * Math.SQRT2 - 0.5);
  const shares = new Float32Array(out.width).map((_, x) => (x + 0.5) * Math.SQRT2 - 0.5 - columns[x]);
  const shrunk = out.data;
  for (let y = 0, to = 0; y < out.height; y++) {
    const v = (y + 0.5) * Math.SQRT2 - 0.5;
    const down = v - (v | 0);
    for (let x = 0, at = (v | 0) * width; x < width; x++, at++)
      between[x] = data[at] + (data[at + width] - data[at]) * down;
    for (let x = 0; x < columns.length; x++) {
      const left = between[columns[x]];
      shrunk[to++] = left + (between[columns[x] + 1] - left) * shares[x];
    }
  }
  return out;
}

function pyramidOf(sharp: Level): Pyramid {
  const levels = [{ plane: blur(sharp.plane), scale: sharp.scale }];
  for (;;) {
    const { plane, scale } = levels[levels.length - 1];
    if (Math.min(plane.width, plane.height) < SMALLEST_SIDE_PX * Math.SQRT2) return { sharp, levels };
    levels.push({ plane: blur(shrinkHalfOctave(plane)), scale: scale * Math.SQRT2 });
  }
}

/** Brightness, and at half size redness, which shows a mark that is as bright as its ground. */
export function pyramidsOf({ width, height, channels, data }: Picture): Pyramid[] {
  if (Math.min(width, height) < SMALLEST_SIDE_PX) return [];
  if (channels === 1) return [pyramidOf({ plane: { width, height, data: Float32Array.from(data) }, scale: 1 })];
  const luma = newPlane(width, height);
  for (let i = 0; i < width * height; i++) luma.data[i] = lumaOf(data[3 * i], data[3 * i + 1], data[3 * i + 2]);
  const redness = newPlane(width >> 1, height >> 1);
  const sumAt = (at: number) => data[at] + data[at + 3] + data[at + 3 * width] + data[at + 3 * width + 3];
  for (let y = 0, to = 0; y < redness.height; y++) {
    for (let x = 0; x < redness.width; x++) {
      const at = 6 * (y * width + x);
      redness.data[to++] = rednessOf(sumAt(at), sumAt(at + 1), sumAt(at + 2)) / 4;
    }
  }
  return [pyramidOf({ plane: luma, scale: 1 }), pyramidOf({ plane: redness, scale: 2 })];
}

/** The level to read at points `stepPx` apart: smooth enough not to alias, and no smoother. */
export function levelFor({ sharp, levels }: Pyramid, stepPx: number): Level {
  const index = Math.round(2 * Math.log2(stepPx / sharp.scale / 2.4));
  return index >= 0 ? levels[Math.min(index, levels.length - 1)] : sharp;
}
