import { heightOf, lengthOf } from '../../../media/quads.js';
import type { Mark } from './mark.js';
import { blur, clamp, newPlane, type Plane, resize, sample } from './plane.js';
import { type Pose, quadAt } from './pose.js';
import { levelFor, type Pyramid } from './pyramid.js';

/** A mark on a grid of some fineness, onto which a frame is warped to be compared with it. */
export interface Patch {
  plane: Plane;
  dx: Float32Array;
  dy: Float32Array;
  /** The pixels that count: those that the example shows, on or close to the logo. */
  pixels: Int32Array;
  /** The size of a pixel in the mark's coordinates. The grid's centre is the mark's. */
  du: number;
  dv: number;
  /** The ground's grey level, and how far the ink is from it at most. */
  ground: number;
  contrast: number;
}

const MARGIN_PX = 3;
const MIN_SIDE_PX = 9;
const NEAR_PX = 2;
const patchesByMark = new WeakMap<Mark, Map<number, Patch>>();

export function gradientsOf({ width, data }: Plane): { dx: Float32Array; dy: Float32Array } {
  const [dx, dy] = [new Float32Array(data.length), new Float32Array(data.length)];
  for (let at = width; at < data.length - width; at++) {
    dx[at] = (data[at + 1] - data[at - 1]) / 2;
    dy[at] = (data[at + width] - data[at - width]) / 2;
  }
  return { dx, dy };
}

function makePatch(
  { plane: source, known: knownSource, box, extent, ground }: Mark,
  columns: number,
  rows: number,
): Patch {
  const [width, height] = [columns + 2 * MARGIN_PX, rows + 2 * MARGIN_PX];
  const [sx, sy] = [box.width / columns, box.height / rows];
  const part = { x: box.x - MARGIN_PX * sx, y: box.y - MARGIN_PX * sy, width: width * sx, height: height * sy };
  const plane = blur(resize(source, { width, height }, part), 3);
  const known = resize(knownSource, { width, height }, part).data;
  const { dx, dy } = gradientsOf(plane);
  const slopes = dx.map((_, at) => Math.hypot(dx[at], dy[at]));
  const edgeSlope = 0.2 * slopes.reduce((most, slope) => Math.max(most, slope));
  const [lefts, rights] = [new Array<number>(height).fill(width), new Array<number>(height).fill(0)];
  const [tops, bottoms] = [new Array<number>(width).fill(height), new Array<number>(width).fill(0)];
  slopes.forEach((slope, at) => {
    if (slope <= edgeSlope) return;
    const [x, y] = [at % width, Math.floor(at / width)];
    [lefts[y], rights[y]] = [Math.min(lefts[y], x - NEAR_PX), Math.max(rights[y], x + NEAR_PX)];
    [tops[x], bottoms[x]] = [Math.min(tops[x], y - NEAR_PX), Math.max(bottoms[x], y + NEAR_PX)];
  });
  const pixels: number[] = [];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const isNear = (x >= lefts[y] && x <= rights[y]) || (y >= tops[x] && y <= bottoms[x]);
      if (isNear && known[y * width + x] > 0.7) pixels.push(y * width + x);
    }
  }
  const contrast = pixels.reduce((most, at) => Math.max(most, Math.abs(plane.data[at] - ground)), 1e-6);
  const [du, dv] = [extent.width / columns, extent.height / rows];
  return { plane, dx, dy, pixels: Int32Array.from(pixels), du, dv, ground, contrast };
}

/** A patch of about `areaPx` at most, and along neither side finer than the example or the copy at `pose`. */
export function patchFor(mark: Mark, pose: Pose, areaPx: number, pixelPx = 1): Patch {
  const quad = quadAt(pose, mark.extent);
  const width = Math.min(mark.box.width, lengthOf(quad) / pixelPx);
  const height = Math.min(mark.box.height, heightOf(quad) / pixelPx);
  const shrink = Math.min(1, Math.sqrt(areaPx / (width * height)));
  const snap = (side: number) => Math.round(2 ** (Math.round(4 * Math.log2(Math.max(MIN_SIDE_PX, side * shrink))) / 4));
  const [columns, rows] = [snap(width), snap(height)];
  const patches = patchesByMark.get(mark) ?? new Map<number, Patch>();
  const patch = patches.get(columns * 4096 + rows) ?? makePatch(mark, columns, rows);
  patchesByMark.set(mark, patches.set(columns * 4096 + rows, patch));
  return patch;
}

/** What the frame shows on the patch's grid. */
export function warp(pyramid: Pyramid, pose: Pose, { plane: { width, height }, du, dv }: Patch): Plane {
  const [a, b, c, d, e, f, g, h] = pose;
  const stepX = Math.hypot(a - g * c, d - g * f) * du;
  const stepY = Math.hypot(b - h * c, e - h * f) * dv;
  const { plane, scale } = levelFor(pyramid, clamp(Math.sqrt(stepX * stepY), 0, 1.3 * Math.min(stepX, stepY)));
  const out = newPlane(width, height);
  for (let y = 0, to = 0; y < height; y++) {
    const v = (y + 0.5 - height / 2) * dv;
    for (let x = 0; x < width; x++) {
      const u = (x + 0.5 - width / 2) * du;
      const shrink = 1 / ((g * u + h * v + 1) * scale);
      out.data[to++] = sample(plane, (a * u + b * v + c) * shrink, (d * u + e * v + f) * shrink);
    }
  }
  return blur(out, 3);
}
