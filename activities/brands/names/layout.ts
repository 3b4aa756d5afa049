import { boundsOf, frameOf, heightOf, invert, lengthOf, moveQuad, rectQuad } from '../../../media/quads.js';
import type { Quad } from '../../../schema/geometry.js';

/** The bounds of `other` along and across `box`, from its top left corner, in heights of `box`. */
export function placeFrom(box: Quad, other: Quad) {
  const { x, y, width, height } = boundsOf(moveQuad(invert(frameOf(box)), other));
  const aspect = lengthOf(box) / heightOf(box);
  const [left, right] = [x * aspect, (x + width) * aspect];
  return {
    left,
    right,
    middle: y + height / 2,
    gapX: Math.max(left - aspect, -right),
    gapY: Math.max(y - 1, -y - height),
    aspect,
  };
}

/** Whether `next` reads on from `box`: further along the same line, or on the line below. */
function readsOn(box: Quad, next: Quad): boolean {
  const ratio = heightOf(next) / heightOf(box);
  const [along, nextAlong] = [box, next].map(([a, b]) => Math.atan2(b[1] - a[1], b[0] - a[0]));
  if (ratio < 0.4 || ratio > 2.5 || Math.abs(along - nextAlong) > 0.35) return false;
  const { left, right, middle, gapX, gapY, aspect } = placeFrom(box, next);
  const beside = Math.abs(middle - 0.5) < 0.45 && left > aspect - 1 && right > aspect && gapX < 1.5;
  const below = middle > 0.95 && gapY < 0.9 && gapX < -0.4 * Math.min(aspect, right - left);
  return beside || below;
}

/** Every run of two or three lines that read on from each other. */
export function chainsOf<Line extends { box: Quad }>(lines: readonly Line[]): Line[][] {
  const followers = new Map(
    lines.map((line) => [line, lines.filter((next) => next !== line && readsOn(line.box, next.box)).slice(0, 6)]),
  );
  const extend = (chain: Line[]) => (followers.get(chain[chain.length - 1]) ?? []).map((next) => [...chain, next]);
  const pairs = lines.flatMap((line) => extend([line]));
  return [...pairs, ...pairs.flatMap(extend)];
}

/** The smallest box, lined up with the first, that holds them all. */
export function boxAround(boxes: readonly Quad[]): Quad {
  const frame = frameOf(boxes[0]);
  return moveQuad(frame, rectQuad(boundsOf(boxes.flatMap((box) => moveQuad(invert(frame), box)))));
}
