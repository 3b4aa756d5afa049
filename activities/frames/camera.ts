import type { Pyramid } from '../../media/pyramid.js';
import { type Affine, distance, IDENTITY, movePoint } from '../../media/quads.js';
import type { Picture, Point } from '../../schema/geometry.js';
import { correlate, peakOffset, spreadOf } from './patches.js';

export interface CameraMove {
  /** Takes level 0 of the first picture to level 0 of the second. */
  motion: Affine;
  /** From 0 to 1: how much of the one picture is in the other. */
  likeness: number;
}

type Pair = [from: Point, to: Point];

const PATCH = { width: 16, height: 10 };
const REACH_PX = 4;
const MIN_SPREAD = 4;

/** The shift, in these tiny pictures, at which their edges agree best. */
function roughShift(from: Picture, to: Picture): Point {
  const { width, height } = from;
  const edges = ({ data }: Picture) =>
    Int16Array.from(data, (value, index) => Math.max(-12, Math.min(12, 2 * value - (data[index - 1] ?? value) - (data[index - width] ?? value))));
  const [one, other] = [edges(from), edges(to)];
  let [best, shift]: [number, Point] = [-Infinity, [0, 0]];
  for (let dy = -(height >> 3); dy <= height >> 3; dy++) {
    for (let dx = -(width >> 2); dx <= width >> 2; dx++) {
      if (Math.abs(dx) + Math.abs(dy) < 2) continue; // Every patch is tried at rest anyway, and graphics would win here.
      let sum = 0;
      for (let y = Math.max(1, 1 - dy); y < Math.min(height, height - dy); y++) {
        const offset = dy * width + dx;
        for (let at = y * width + Math.max(1, 1 - dx), end = y * width + Math.min(width, width - dx); at < end; at++) {
          sum += one[at] * other[at + offset];
        }
      }
      if (sum > best) [best, shift] = [sum, [dx, dy]];
    }
  }
  return shift;
}

/** The place near one of the guesses at which the patch differs least. */
function closestPlace(from: Picture, to: Picture, x: number, y: number, guesses: Point[]): Point {
  const { width, height } = from;
  const [as, bs, start] = [from.data, to.data, y * width + x];
  let [least, place]: [number, Point] = [Infinity, [x, y]];
  const consider = (toX: number, toY: number) => {
    if (toX < 1 || toY < 1 || toX + PATCH.width >= width || toY + PATCH.height >= height) return;
    const offset = toY * width + toX - start;
    let sum = 0;
    for (let row = start; row < start + PATCH.height * width && sum < least; row += 2 * width) {
      for (let at = row; at < row + PATCH.width; at++) sum += Math.abs(as[at] - bs[at + offset]);
    }
    if (sum < least) [least, place] = [sum, [toX, toY]];
  };
  for (const [dx, dy] of guesses) consider(x + dx, y + dy);
  for (const [dx, dy] of guesses) {
    for (let j = -REACH_PX + 1; j < REACH_PX; j++) for (let i = -REACH_PX; i <= REACH_PX; i++) consider(x + dx + i, y + dy + j);
  }
  return place;
}

function matchPatches(from: Picture, to: Picture, guesses: Point[]): { pairs: Pair[]; tried: number } {
  const pairs: Pair[] = [];
  let tried = 0;
  for (let y = 2; y + PATCH.height + 1 < from.height; y += PATCH.height + 3) {
    for (let x = 4; x + PATCH.width + 1 < from.width; x += PATCH.width + 10) {
      const at = y * from.width + x;
      if (Math.max(spreadOf(from, at, PATCH), spreadOf(to, at, PATCH)) < MIN_SPREAD) continue;
      tried++;
      const [toX, toY] = closestPlace(from, to, x, y, guesses);
      const score = (dx: number, dy: number) => correlate(from, at, to, (toY + dy) * to.width + toX + dx, PATCH);
      const peak = score(0, 0);
      if (peak < 0.65) continue;
      const [middleX, middleY] = [PATCH.width / 2, PATCH.height / 2];
      const exact = peak > 0.995;
      const [fineX, fineY] = exact ? [0, 0] : [peakOffset(score(-1, 0), peak, score(1, 0)), peakOffset(score(0, -1), peak, score(0, 1))];
      pairs.push([[x + middleX, y + middleY], [toX + fineX + middleX, toY + fineY + middleY]]);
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
  const [roughX, roughY] = roughShift(from.level(level + 2), to.level(level + 2));
  const { pairs, tried } = matchPatches(from.level(level), to.level(level), [[0, 0], [roughX * 4, roughY * 4]]);
  const moved = pairs.filter(([a, b]) => distance(a, b) > 0.3);
  const moving = largestAgreement(moved);
  const resting = pairs.length - moved.length;
  const likeness = tried < 3 ? 1 : pairs.length / tried;
  // Graphics rest while the camera moves, and may well hold as many patches as a view of mostly grass.
  if (moving.length < Math.max(5, resting * 0.6)) return { motion: IDENTITY, likeness };
  const [a, b, c, d, e, f] = fit(moving);
  return { motion: [a, b, c * 2 ** level, d, e, f * 2 ** level], likeness };
}
