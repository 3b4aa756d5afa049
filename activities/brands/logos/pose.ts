import { type Affine, distance, heightOf, lengthOf, mapQuad, rectQuad } from '../../../media/quads.js';
import type { Point, Quad, Size } from '../../../schema/geometry.js';

/**
 * Takes a mark's (u, v) to the frame's (au + bv + c, du + ev + f) ÷ (gu + hv + 1).
 * A mark's coordinates start at its centre, and its area is 1.
 */
export type Pose = [number, number, number, number, number, number, number, number];

export const poseOf = (affine: Affine): Pose => [...affine, 0, 0];

export function project([a, b, c, d, e, f, g, h]: Pose, [u, v]: Point): Point {
  const depth = g * u + h * v + 1;
  return [(a * u + b * v + c) / depth, (d * u + e * v + f) / depth];
}

export function quadAt(pose: Pose, { width, height }: Size): Quad {
  return mapQuad(rectQuad({ x: -width / 2, y: -height / 2, width, height }), (point) => project(pose, point));
}

/** `first`, then `second`. */
export function chain(first: Pose, second: Pose): Pose {
  const [one, two] = [
    [...first, 1],
    [...second, 1],
  ];
  const at = (row: number, column: number) =>
    two[3 * row] * one[column] + two[3 * row + 1] * one[3 + column] + two[3 * row + 2] * one[6 + column];
  return first.map((_, i) => at(Math.floor(i / 3), i % 3) / at(2, 2)) as Pose;
}

const MIN_SIDE_PX = 8;
const MIN_AREA_PX = 250;
const MAX_STRETCH = 5;
const MAX_TAPER = 1.7;

/** Whether a camera could show a flat mark so: not mirrored, folded, squashed to a line, or too small to judge. */
export function isPlausible(pose: Pose, extent: Size): boolean {
  const quad = quadAt(pose, extent);
  const [a, b, c, d, e, f, g, h] = pose;
  const [ux, vx, uy, vy] = [a - g * c, b - h * c, d - g * f, e - h * f];
  const area = ux * vy - vx * uy;
  const taper = (one: number, other: number) => Math.max(one / other, other / one);
  return (
    area >= MIN_AREA_PX &&
    (ux * ux + vx * vx + uy * uy + vy * vy) / area <= MAX_STRETCH + 1 / MAX_STRETCH &&
    Math.min(lengthOf(quad), heightOf(quad)) >= MIN_SIDE_PX &&
    Math.abs(g) * extent.width + Math.abs(h) * extent.height < 1 &&
    taper(distance(quad[0], quad[1]), distance(quad[3], quad[2])) <= MAX_TAPER &&
    taper(distance(quad[0], quad[3]), distance(quad[1], quad[2])) <= MAX_TAPER
  );
}

/** Solves a symmetric, positive definite system of which only the upper triangle is given. It overwrites both. */
export function solve(matrix: Float64Array, vector: Float64Array): Float64Array {
  const n = vector.length;
  for (let i = 0; i < n; i++) {
    for (let row = i + 1; row < n; row++) {
      const factor = matrix[i * n + row] / matrix[i * n + i];
      for (let column = row; column < n; column++) matrix[row * n + column] -= factor * matrix[i * n + column];
      vector[row] -= factor * vector[i];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let column = i + 1; column < n; column++) vector[i] -= matrix[i * n + column] * vector[column];
    vector[i] /= matrix[i * n + i];
  }
  return vector;
}
