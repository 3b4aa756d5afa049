import type { Picture } from '../../../schema/geometry.js';
import { type Colour, colourGap } from './board.js';
import { gradientsOf, type Patch } from './patch.js';
import { clamp, type Plane } from './plane.js';
import { type Pose, project } from './pose.js';

/** Sums over one cell of the patch. Gradients are levelled, so that faint edges count nearly as much as strong ones. */
interface Part {
  strip: number;
  lane: number;
  pixels: number[];
  mark: number;
  seen: number;
  product: number;
}

const STRIPS = 12;
const WORST_SHARE = 0.2;
const MAX_HIDDEN_SHARE = 0.42;

/** Weights under which the mark's edges count alike in all directions, so that one long line can't carry a match. */
function balanceOf({ dx, dy, pixels }: Patch): [number, number, number] {
  let [xx, xy, yy] = [1e-9, 0, 1e-9];
  for (const at of pixels) {
    xx += dx[at] * dx[at];
    xy += dx[at] * dy[at];
    yy += dy[at] * dy[at];
  }
  const total = xx + yy;
  return [yy / total + 0.1, -xy / total, xx / total + 0.1];
}

function partsOf(patch: Patch, seen: Plane, sign: number): Part[] {
  const { plane, dx, dy, pixels } = patch;
  const { width, height } = plane;
  const { dx: sx, dy: sy } = gradientsOf(seen);
  const [xx, xy, yy] = balanceOf(patch);
  const dot = (ax: number, ay: number, bx: number, by: number) =>
    xx * ax * bx + xy * (ax * by + ay * bx) + yy * ay * by;
  let [markEnergy, product] = [1e-9, 0];
  for (const at of pixels) {
    markEnergy += dot(dx[at], dy[at], dx[at], dy[at]);
    product += dot(dx[at], dy[at], sx[at], sy[at]);
  }
  const markKnee = markEnergy / pixels.length;
  const seenKnee = markKnee * (product / markEnergy) ** 2 + 0.1;
  const lanes = clamp(Math.round(Math.min(width, height) / 12), 2, 4);
  const parts = Array.from({ length: STRIPS * lanes }, (_, i): Part => {
    return { strip: Math.floor(i / lanes), lane: i % lanes, pixels: [], mark: 0, seen: 0, product: 0 };
  });
  for (const at of pixels) {
    const x = (at % width) / width;
    const y = ((at / width) | 0) / height;
    const part = parts[(((width >= height ? x : y) * STRIPS) | 0) * lanes + (((width >= height ? y : x) * lanes) | 0)];
    const mark = dot(dx[at], dy[at], dx[at], dy[at]);
    const shown = dot(sx[at], sy[at], sx[at], sy[at]);
    part.pixels.push(at);
    part.mark += mark / (mark + markKnee);
    part.seen += shown / (shown + seenKnee);
    part.product += (sign * dot(dx[at], dy[at], sx[at], sy[at])) / Math.sqrt((mark + markKnee) * (shown + seenKnee));
  }
  return parts;
}

const sumOf = (parts: Part[], key: 'mark' | 'seen' | 'product') => parts.reduce((sum, part) => sum + part[key], 0);

function correlationOf(parts: Part[]): number {
  return sumOf(parts, 'product') / Math.sqrt(sumOf(parts, 'mark') * sumOf(parts, 'seen') + 1e-9);
}

/** The mean of the correlation over all parts and over their worst fifth, less what so few edges reach by chance. */
function scoreOf(worstFirst: Part[]): number {
  const edges = sumOf(worstFirst, 'mark') + 1e-9;
  let [left, worst] = [WORST_SHARE * edges, 0];
  for (const part of worstFirst) {
    if (left <= 0) break;
    worst += (Math.min(part.mark, left) * correlationOf([part])) / (WORST_SHARE * edges);
    left -= part.mark;
  }
  const correlation = (correlationOf(worstFirst) + worst) / 2;
  return 1 - (1 - correlation) * (0.8 + 120 / edges);
}

/** The length of the mark's edges, in units of the square root of its area: about 4 for a tick, 15 for a word. */
function strokeLengthOf({ dx, dy, pixels, du, dv, contrast }: Patch): number {
  return pixels.reduce((sum, at) => sum + Math.hypot(dx[at] * dv, dy[at] * du), 1e-9) / contrast;
}

/** The runs of strips, and the outer lanes, that something in front could hide. */
function coversOf(parts: Part[]): Part[][] {
  const lastLane = Math.max(...parts.map(({ lane }) => lane));
  const covers = [0, lastLane].map((outer) => parts.filter(({ lane }) => lane === outer));
  for (let from = 0; from < STRIPS; from++) {
    for (let to = from; to < Math.min(STRIPS, from + STRIPS / 2); to++) {
      covers.push(parts.filter(({ strip }) => strip >= from && strip <= to));
    }
  }
  return covers;
}

/** The frame's colour under a pixel of the patch; none beyond the frame's edge. */
function colourAt(
  { width, height, channels, data }: Picture,
  pose: Pose,
  patch: Patch,
  at: number,
): Colour | undefined {
  const { plane, du, dv } = patch;
  const u = ((at % plane.width) + 0.5 - plane.width / 2) * du;
  const v = (Math.floor(at / plane.width) + 0.5 - plane.height / 2) * dv;
  const [x, y] = project(pose, [u, v]);
  if (!(x >= 0 && y >= 0 && x < width && y < height)) return undefined;
  const from = ((y | 0) * width + (x | 0)) * channels;
  return [data[from], data[from + (channels >> 1)], data[from + channels - 1]];
}

/**
 * How much of the ground that the mark has in `hidden` the frame shows there. A player in front leaves little of it;
 * other lettering, or none, on the same board leaves as much or more.
 */
function groundLeft(frame: Picture, pose: Pose, patch: Patch, shown: Part[], hidden: Part[]): number {
  const inkOf = (at: number) => Math.abs(patch.plane.data[at] - patch.ground) / patch.contrast;
  const meanColour = (pixels: number[]) => {
    const colours = pixels
      .filter((_, i) => i % 3 === 0)
      .flatMap((at) => [colourAt(frame, pose, patch, at)].filter((colour) => colour !== undefined));
    return [0, 1, 2].map((i) => colours.reduce((sum, colour) => sum + colour[i], 0) / colours.length) as Colour;
  };
  const [clear, covered] = [shown, hidden].map((parts) => parts.flatMap(({ pixels }) => pixels));
  const ground = meanColour(clear.filter((at) => inkOf(at) < 0.25));
  const tolerance = 0.3 * colourGap(ground, meanColour(clear.filter((at) => inkOf(at) > 0.5)));
  const shareOf = (pixels: number[]) => {
    const seen = pixels.filter((at) => {
      const colour = colourAt(frame, pose, patch, at);
      return colour && colourGap(colour, ground) < tolerance;
    });
    return (seen.length + 1) / (pixels.filter((at) => inkOf(at) < 0.25).length + 1);
  };
  return tolerance > 0 ? shareOf(covered) / shareOf(clear) : 1;
}

/** From 0 to 1: how well `seen`, the frame warped from `pose`, shows the patch in every part that nothing hides. */
export function judge(frame: Picture, pose: Pose, patch: Patch, seen: Plane, sign: number): number {
  const parts = partsOf(patch, seen, sign).sort((a, b) => correlationOf([a]) - correlationOf([b]));
  const whole = scoreOf(parts);
  // The simpler the mark, the more things look like a part of it.
  const coverCost = 0.22 + 1.6 / strokeLengthOf(patch);
  const [best] = coversOf(parts)
    .map((hidden) => ({ hidden, share: sumOf(hidden, 'mark') / sumOf(parts, 'mark') }))
    .filter(({ share }) => share <= MAX_HIDDEN_SHARE)
    .map(({ hidden, share }) => {
      const shown = parts.filter((part) => !hidden.includes(part));
      return { hidden, shown, share, score: scoreOf(shown) - coverCost * share };
    })
    .sort((a, b) => b.score - a.score);
  if (!best || best.score <= Math.max(whole, 0.5)) return Math.max(0, whole);
  const doubt = clamp((groundLeft(frame, pose, patch, best.shown, best.hidden) - 0.65) / 0.25, 0, 1);
  return Math.max(0, whole, best.score - doubt * best.share);
}
