import type { Rect } from '../../../schema/geometry.js';
import { newPlane, quantile, type Plane } from './plane.js';

/** Where in an example the logo lies. */
export interface Outline {
  /** 1 on the logo, and on the ground that it encloses. */
  ink: Uint8Array;
  /** The grey level of the ground that it stands on. */
  ground: number;
  /** 1 on whatever else the example shows, such as the edge of the board and the crowd above it. */
  clutter: Plane;
}

interface Region {
  pixels: number[];
  left: number;
  top: number;
  right: number;
  bottom: number;
  /** How many of its pixels' sides face another region. */
  shore: number;
}

/** The connected regions of equal value. */
function regionsOf(values: Uint8Array, width: number, height: number): Region[] {
  const seen = new Uint8Array(values.length);
  const regions: Region[] = [];
  for (let seed = 0; seed < values.length; seed++) {
    if (seen[seed]) continue;
    const region = { pixels: [seed], left: width, top: height, right: 0, bottom: 0, shore: 0 };
    const visit = (at: number) => {
      if (values[at] !== values[seed]) region.shore++;
      else if (!seen[at]) {
        seen[at] = 1;
        region.pixels.push(at);
      }
    };
    seen[seed] = 1;
    for (const at of region.pixels) {
      const x = at % width;
      const y = (at - x) / width;
      region.left = Math.min(region.left, x);
      region.top = Math.min(region.top, y);
      region.right = Math.max(region.right, x + 1);
      region.bottom = Math.max(region.bottom, y + 1);
      if (x > 0) visit(at - 1);
      if (x < width - 1) visit(at + 1);
      if (y > 0) visit(at - width);
      if (y < height - 1) visit(at + width);
    }
    regions.push(region);
  }
  return regions;
}

function borderOf({ width, height, data }: Plane): Float32Array {
  return data.filter((_, at) => at < width || at >= width * (height - 1) || (at + 1) % width < 2);
}

/** The grey level of the edges near the middle, which parts ink from ground. */
function edgeLevelOf({ width, height, data }: Plane): number {
  let [sum, total] = [0, 1e-9];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const at = y * width + x;
      const energy = (data[at + 1] - data[at - 1]) ** 2 + (data[at + width] - data[at - width]) ** 2;
      const weight = energy * (x * (width - x) * y * (height - y)) ** 2;
      sum += (weight * (data[at + 1] + data[at - 1] + data[at + width] + data[at - width])) / 4;
      total += weight;
    }
  }
  return sum / total;
}

function boxOf(regions: Region[]): Rect {
  const x = regions.reduce((least, { left }) => Math.min(least, left), Infinity);
  const y = regions.reduce((least, { top }) => Math.min(least, top), Infinity);
  const width = regions.reduce((most, { right }) => Math.max(most, right - x), 0);
  return { x, y, width, height: regions.reduce((most, { bottom }) => Math.max(most, bottom - y), 0) };
}

const shoreOf = (regions: Region[]) => regions.reduce((sum, { shore }) => sum + shore, 0);

/** Artwork has an even margin, and all that differs from it is logo, however pale. */
export function outlineOnMargin(plane: Plane): Outline | undefined {
  const { width, height, data } = plane;
  const border = borderOf(plane);
  const ground = quantile(border, 0.5);
  if (quantile(border, 0.99) - quantile(border, 0.01) > 3) return undefined;
  const peak = data.reduce((most, value) => Math.max(most, Math.abs(value - ground)), 0);
  const ink = Uint8Array.from(data, (value) => +(Math.abs(value - ground) > 0.15 * peak));
  for (const { pixels } of regionsOf(ink, width, height)) if (pixels.length <= 3) for (const at of pixels) ink[at] = 0;
  return { ink, ground, clutter: newPlane(width, height) };
}

/** In a loose crop the logo is the islands in one stretch of ground. */
function outlineOfIslands(plane: Plane): Outline | undefined {
  const { width, height, data } = plane;
  const level = edgeLevelOf(plane);
  const tones = regionsOf(
    Uint8Array.from(data, (value) => +(value > level)),
    width,
    height,
  );
  const sidesMet = ({ left, top, right, bottom }: Region) =>
    [left, top, width - right, height - bottom].filter((gap) => gap === 0).length;
  const [sea] = tones.filter((region) => sidesMet(region) >= 2).sort((a, b) => b.shore - a.shore);
  if (!sea) return undefined;
  const land = new Uint8Array(data.length).fill(1);
  for (const at of sea.pixels) land[at] = 0;
  const islands = regionsOf(land, width, height).filter(({ pixels }) => land[pixels[0]]);
  const isLogo = ({ left, top, right, bottom }: Region) => {
    if (left > 0 && top > 0 && right < width && bottom < height) return true;
    if (right - left > 0.9 * width) return false;
    const offCentre = (from: number, to: number, side: number) => Math.abs((from + to) / side - 1);
    return offCentre(left, right, width) < 0.9 && offCentre(top, bottom, height) < 0.7;
  };
  const kept = islands.filter((island) => isLogo(island) && island.shore > 0.004 * sea.shore && island.shore > 8);
  if (kept.length === 0 || shoreOf(kept) < 0.4 * sea.shore) return undefined;
  const box = boxOf(kept);
  const isInBox = (at: number) => {
    const [x, y] = [(at % width) - box.x, Math.floor(at / width) - box.y];
    return x >= 0 && y >= 0 && x < box.width && y < box.height;
  };
  const clutter = newPlane(width, height);
  for (const island of islands) {
    const isEntwined = () => island.pixels.filter(isInBox).length > 0.5 * island.pixels.length;
    if (!isLogo(island) && !isEntwined()) for (const at of island.pixels) clutter.data[at] = 1;
  }
  // Clutter deep inside the box is more likely a part of the logo that blur has joined to the crop's border.
  if (clutter.data.filter((on, at) => on && isInBox(at)).length > 0.15 * box.width * box.height) return undefined;
  const ink = new Uint8Array(data.length);
  for (const { pixels } of kept) for (const at of pixels) ink[at] = 1;
  return {
    ink,
    ground: quantile(
      sea.pixels.map((at) => data[at]),
      0.5,
    ),
    clutter,
  };
}

/** The logo in a crop from footage. If none stands clear, the crop is taken to be tight: all of its board is logo. */
export function outlineInCrop({ width, height, data }: Plane, offBoard: Plane): Outline {
  const isOff = (at: number) => at < 0 || at >= data.length || offBoard.data[at] > 0;
  const rim = data.filter((_, at) => !isOff(at) && (isOff(at - width) || isOff(at + width) || (at + 1) % width < 2));
  const ground = quantile(rim, 0.5);
  const outline = outlineOfIslands({ width, height, data: data.map((value, at) => (isOff(at) ? ground : value)) });
  if (!outline) return { ink: Uint8Array.from(offBoard.data, (off) => 1 - off), ground, clutter: offBoard };
  return {
    ...outline,
    clutter: { width, height, data: outline.clutter.data.map((on, at) => on || offBoard.data[at]) },
  };
}
