import type { Point, Quad, Rect } from '../schema/geometry.js';

/** [a, b, c, d, e, f] takes (x, y) to (ax + by + c, dx + ey + f). */
export type Affine = [number, number, number, number, number, number];

export const IDENTITY: Affine = [1, 0, 0, 0, 1, 0];

export function movePoint([a, b, c, d, e, f]: Affine, [x, y]: Point): Point {
  return [a * x + b * y + c, d * x + e * y + f];
}

/** `first`, then `second`. */
export function compose([a, b, c, d, e, f]: Affine, [g, h, i, j, k, l]: Affine): Affine {
  return [g * a + h * d, g * b + h * e, g * c + h * f + i, j * a + k * d, j * b + k * e, j * c + k * f + l];
}

export function invert([a, b, c, d, e, f]: Affine): Affine {
  const det = a * e - b * d;
  return [e / det, -b / det, (b * f - c * e) / det, -d / det, a / det, (c * d - a * f) / det];
}

export function mapQuad(quad: Quad, move: (point: Point) => Point): Quad {
  return [move(quad[0]), move(quad[1]), move(quad[2]), move(quad[3])];
}

export const moveQuad = (affine: Affine, quad: Quad): Quad => mapQuad(quad, (point) => movePoint(affine, point));
export const scaleQuad = (quad: Quad, sx: number, sy = sx): Quad => mapQuad(quad, ([x, y]) => [x * sx, y * sy]);
export const roundQuad = (quad: Quad): Quad =>
  mapQuad(quad, ([x, y]) => [Math.round(x * 10) / 10, Math.round(y * 10) / 10]);
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function rectQuad({ x, y, width, height }: Rect): Quad {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export function boundsOf(points: readonly Point[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The point `u` of the way along the quad and `v` of the way down it. Both may lie outside 0 to 1. */
export function pointIn([a, b, c, d]: Quad, u: number, v: number): Point {
  const at = (axis: 0 | 1) => (a[axis] * (1 - u) + b[axis] * u) * (1 - v) + (d[axis] * (1 - u) + c[axis] * u) * v;
  return [at(0), at(1)];
}

export const centreOf = (quad: Quad): Point => pointIn(quad, 0.5, 0.5);
export const lengthOf = (quad: Quad): number => (distance(quad[0], quad[1]) + distance(quad[3], quad[2])) / 2;
export const heightOf = (quad: Quad): number => (distance(quad[0], quad[3]) + distance(quad[1], quad[2])) / 2;

export function partOf(quad: Quad, left: number, right: number, top = 0, bottom = 1): Quad {
  return [
    pointIn(quad, left, top),
    pointIn(quad, right, top),
    pointIn(quad, right, bottom),
    pointIn(quad, left, bottom),
  ];
}

/** Takes the unit square to the parallelogram on the quad's first corner. */
export function frameOf([a, b, , d]: Quad): Affine {
  return [b[0] - a[0], d[0] - a[0], a[0], b[1] - a[1], d[1] - a[1], a[1]];
}

function signedArea(polygon: readonly Point[]): number {
  let sum = 0;
  for (let i = 0; i < polygon.length; i++) {
    const next = polygon[(i + 1) % polygon.length];
    sum += polygon[i][0] * next[1] - next[0] * polygon[i][1];
  }
  return sum / 2;
}

export const areaOf = (polygon: readonly Point[]): number => Math.abs(signedArea(polygon));

/** The area that two convex quads have in common, by clipping one along each side of the other. */
export function sharedArea(one: Quad, other: Quad): number {
  const [a, b] = [boundsOf(one), boundsOf(other)];
  if (a.x >= b.x + b.width || b.x >= a.x + a.width || a.y >= b.y + b.height || b.y >= a.y + a.height) return 0;
  const turn = Math.sign(signedArea(other));
  if (turn === 0) return 0;
  let polygon: Point[] = one;
  for (let side = 0; side < 4; side++) {
    const [from, to] = [other[side], other[(side + 1) % 4]];
    const depth = ([x, y]: Point) => turn * ((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]));
    const kept: Point[] = [];
    for (let i = 0; i < polygon.length; i++) {
      const [p, q] = [polygon[i], polygon[(i + 1) % polygon.length]];
      const [dp, dq] = [depth(p), depth(q)];
      if (dp >= 0) kept.push(p);
      if (dp * dq < 0) kept.push([p[0] + ((q[0] - p[0]) * dp) / (dp - dq), p[1] + ((q[1] - p[1]) * dp) / (dp - dq)]);
    }
    polygon = kept;
  }
  return areaOf(polygon);
}

/** Intersection over union. */
export function overlapOf(one: Quad, other: Quad): number {
  const shared = sharedArea(one, other);
  return shared > 0 ? shared / (areaOf(one) + areaOf(other) - shared) : 0;
}

/** The share of the smaller quad that the other covers. */
export function coverOf(one: Quad, other: Quad): number {
  const shared = sharedArea(one, other);
  return shared > 0 ? shared / Math.min(areaOf(one), areaOf(other)) : 0;
}

export function scaleRect({ x, y, width, height }: Rect, sx: number, sy = sx): Rect {
  return { x: x * sx, y: y * sy, width: width * sx, height: height * sy };
}

export function contains({ x, y, width, height }: Rect, point: Point): boolean {
  return point[0] >= x && point[0] <= x + width && point[1] >= y && point[1] <= y + height;
}
