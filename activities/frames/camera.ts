import type { Pyramid } from '../../media/pyramid.js';
import { type Affine, boundsOf, distance, IDENTITY, movePoint } from '../../media/quads.js';
import type { Picture, Point } from '../../schema/geometry.js';
import { correlate, peakOffset, spreadOf } from './patches.js';
import { roughMotion } from './rough-motion.js';

export interface CameraMove {
  /** Takes level 0 of the first picture to level 0 of the second. */
  motion: Affine;
  /** From 0 to 1: how much of the one picture is in the other. */
  likeness: number;
}

type Pair = [from: Point, to: Point];

const PATCH = { width: 16, height: 10 };
const MIN_SPREAD = 4;
/** Tried when a plain pan does not explain the picture. */
const FAST_ZOOMS = [1.05, 0.95, 1.1, 0.9, 1.17];

/** The sum of differences over every other row of a patch. It stops once that passes `limit`. */
function difference(
  one: Uint8Array,
  other: Uint8Array,
  start: number,
  offset: number,
  stride: number,
  limit: number,
): number {
  let sum = 0;
  for (let row = start, last = start + PATCH.height * stride; row < last && sum < limit; row += 2 * stride) {
    for (let at = row, end = row + PATCH.width; at < end; at++) sum += Math.abs(one[at] - other[at + offset]);
  }
  return sum;
}

/** The place, at rest or near the guess, at which the patch differs least. */
function closestPlace(from: Picture, to: Picture, x: number, y: number, guess: Point, reach: Point): Point {
  const { width, height } = from;
  const start = y * width + x;
  let least = difference(from.data, to.data, start, 0, width, 1 << 20);
  let place = start;
  const lastX = Math.min(width - PATCH.width - 1, x + guess[0] + reach[0]);
  const lastY = Math.min(height - PATCH.height - 1, y + guess[1] + reach[1]);
  for (let toY = Math.max(1, y + guess[1] - reach[1]); toY <= lastY; toY++) {
    for (let toX = Math.max(1, x + guess[0] - reach[0]); toX <= lastX; toX++) {
      const sum = difference(from.data, to.data, start, toY * width + toX - start, width, least);
      if (sum >= least) continue;
      least = sum;
      place = toY * width + toX;
    }
  }
  return [place % width, Math.floor(place / width)];
}

function matchPatches(from: Picture, to: Picture, guess: Affine, reach: Point): { pairs: Pair[]; tried: number } {
  const pairs: Pair[] = [];
  let tried = 0;
  for (let y = 2; y + PATCH.height + 1 < from.height; y += PATCH.height + 3) {
    for (let x = 4; x + PATCH.width + 1 < from.width; x += PATCH.width + 10) {
      const at = y * from.width + x;
      if (spreadOf(from, at, PATCH) < MIN_SPREAD && spreadOf(to, at, PATCH) < MIN_SPREAD) continue;
      tried++;
      const [guessX, guessY] = movePoint(guess, [x, y]);
      const [toX, toY] = closestPlace(from, to, x, y, [Math.round(guessX - x), Math.round(guessY - y)], reach);
      const score = (dx: number, dy: number) => correlate(from, at, to, (toY + dy) * to.width + toX + dx, PATCH);
      const peak = score(0, 0);
      if (peak < 0.65) continue;
      const [middleX, middleY] = [PATCH.width / 2, PATCH.height / 2];
      const exact = peak > 0.995;
      const [fineX, fineY] = exact
        ? [0, 0]
        : [peakOffset(score(-1, 0), peak, score(1, 0)), peakOffset(score(0, -1), peak, score(0, 1))];
      pairs.push([
        [x + middleX, y + middleY],
        [toX + fineX + middleX, toY + fineY + middleY],
      ]);
    }
  }
  return { pairs, tried };
}

/** The least-squares shift, zoom and turn. */
function fit(pairs: readonly Pair[]): Affine {
  const mean = (side: 0 | 1, axis: 0 | 1) => pairs.reduce((sum, pair) => sum + pair[side][axis], 0) / pairs.length;
  const [fromX, fromY, toX, toY] = [mean(0, 0), mean(0, 1), mean(1, 0), mean(1, 1)];
  let [dot, cross, norm] = [200, 0, 200]; // Patches that lie close together can't show a zoom, so none is presumed.
  for (const [[x, y], [u, v]] of pairs) {
    dot += (x - fromX) * (u - toX) + (y - fromY) * (v - toY);
    cross += (x - fromX) * (v - toY) - (y - fromY) * (u - toX);
    norm += (x - fromX) ** 2 + (y - fromY) ** 2;
  }
  const [a, b] = [dot / norm, cross / norm];
  return [a, -b, toX - a * fromX + b * fromY, b, a, toY - b * fromX - a * fromY];
}

function largestAgreement(pairs: readonly Pair[]): Pair[] {
  const agreeing = (motion: Affine) => pairs.filter(([from, to]) => distance(movePoint(motion, from), to) < 0.9);
  let best: Pair[] = [];
  for (let index = 0; index < pairs.length && best.length < pairs.length * 0.7; index++) {
    const motion = fit([pairs[index], pairs[(index * 7 + (pairs.length >> 1)) % pairs.length]]);
    const group = Math.abs(motion[0] - 1) < 0.25 && Math.abs(motion[1]) < 0.05 ? agreeing(motion) : [];
    if (group.length > best.length) best = group;
  }
  return best.length >= 3 ? agreeing(fit(best)) : [];
}

/** How the camera moved between two grey pictures, from patches that agree. Graphics and players are outvoted. */
export function cameraMove(from: Pyramid, to: Pyramid): CameraMove {
  const level = from.levelWithin(240);
  const match = (guess: Affine, reach: Point) => matchPatches(from.level(level), to.level(level), guess, reach);
  let { pairs, tried } = match(IDENTITY, [2, 1]);
  const tryAlso = (guess: Affine, reach: Point) => {
    const other = match(guess, reach);
    if (other.pairs.length > pairs.length) ({ pairs, tried } = other);
  };
  // Most of the time the camera moves slowly, and that near search has found nearly every patch.
  if (pairs.length < tried * 0.8) tryAlso(roughMotion(from, to, level, [1]), [4, 2]);
  if (pairs.length < tried * 0.6) tryAlso(roughMotion(from, to, level, FAST_ZOOMS), [4, 3]);
  const moved = pairs.filter(([a, b]) => distance(a, b) > 0.3);
  const moving = largestAgreement(moved);
  const resting = pairs.length - moved.length;
  const likeness = tried < 3 ? 1 : pairs.length / tried;
  // Graphics rest while the camera moves, and may hold more patches than a view of mostly grass. But a player is narrow.
  const wide = moving.length >= 8 && boundsOf(moving.map(([point]) => point)).width > from.level(level).width * 0.55;
  if (!wide && moving.length < Math.max(5, resting * 0.6)) return { motion: IDENTITY, likeness };
  const [a, b, c, d, e, f] = fit(moving);
  return { motion: [a, b, c * 2 ** level, d, e, f * 2 ** level], likeness };
}
