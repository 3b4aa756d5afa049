import type { Pyramid } from '../../../media/pyramid.js';
import { type Affine, centreOf, frameOf, heightOf, lengthOf, movePoint } from '../../../media/quads.js';
import { warp } from '../../../media/warp.js';
import type { Picture, Point, Quad } from '../../../schema/geometry.js';
import { peakOffset } from '../../frames/patches.js';

/** Where a template lies, in pixels of a pyramid's level 0. */
export interface Pose {
  centre: Point;
  scale: number;
}

export interface Fit extends Pose {
  likeness: number;
}

/** How far to search, and in what steps, in cells of the template. */
export interface Reach {
  x: number;
  y: number;
  step: number;
}

const ROWS = 10;
/** Something that has faded below this share of its contrast is gone, however alike. */
const MIN_CONTRAST = 0.25;

/**
 * How a box looked, on a coarse grid along its own sides. Each row's mean is taken out: any two words on one board share
 * a bright middle and dark margins, and would otherwise seem alike.
 */
export class Template {
  readonly home: Pose;
  /** The side of a cell, in pixels. */
  readonly cellPx: number;
  private readonly axes: Affine;
  private readonly columns: number;
  private readonly values: Float32Array;
  private readonly norm: number;

  constructor(picture: Pyramid, box: Quad) {
    this.columns = Math.max(6, Math.min(80, Math.round((ROWS * lengthOf(box)) / heightOf(box))));
    const [a, b, , d, e] = frameOf(box);
    this.axes = [a / this.columns, b / ROWS, 0, d / this.columns, e / ROWS, 0];
    this.cellPx = heightOf(box) / ROWS;
    this.home = { centre: centreOf(box), scale: 1 };
    this.values = Float32Array.from(this.sample(picture, this.home, 0, 0).patch.data);
    for (let start = 0; start < this.values.length; start += this.columns) {
      const row = this.values.subarray(start, start + this.columns);
      const mean = row.reduce((sum, value) => sum + value) / row.length;
      row.forEach((value, index) => (row[index] = value - mean));
    }
    this.norm = Math.sqrt(this.values.reduce((sum, value) => sum + value * value, 1));
  }

  /** The picture on the template's grid at `pose`, with a margin of cells. */
  private sample(picture: Pyramid, { centre, scale }: Pose, marginX: number, marginY: number) {
    const [a, b, , d, e] = this.axes.map((value) => value * scale);
    const size = { width: this.columns + 2 * marginX, height: ROWS + 2 * marginY };
    const [x, y] = [size.width / 2, size.height / 2];
    const toPicture: Affine = [a, b, centre[0] - a * x - b * y, d, e, centre[1] - d * x - e * y];
    const level = Math.max(0, Math.round(Math.log2(this.cellPx * scale)));
    return { toPicture, patch: warp(picture.level(level), toPicture.map((value) => value / 2 ** level) as Affine, size) };
  }

  private likenessAt({ data, width }: Picture, left: number, top: number): number {
    const { values, columns, norm } = this;
    let [product, variance] = [0, 0];
    for (let row = 0, index = 0; row < ROWS; row++) {
      let [sum, squares] = [0, 0];
      for (let at = (top + row) * width + left, end = at + columns; at < end; at++) {
        const value = data[at];
        sum += value;
        squares += value * value;
        product += value * values[index++];
      }
      variance += squares - (sum * sum) / columns;
    }
    return product / (norm * Math.max(Math.sqrt(variance), norm * MIN_CONTRAST) + 1);
  }

  /** The best fit near `pose`, at its scale. */
  search(picture: Pyramid, pose: Pose, reach: Reach): Fit {
    const { patch, toPicture } = this.sample(picture, pose, reach.x, reach.y);
    const scores = new Float32Array((2 * reach.x + 1) * (2 * reach.y + 1)).fill(NaN);
    const score = (x: number, y: number): number => {
      if (x < 0 || y < 0 || x > 2 * reach.x || y > 2 * reach.y) return -1;
      const index = y * (2 * reach.x + 1) + x;
      return Number.isNaN(scores[index]) ? (scores[index] = this.likenessAt(patch, x, y)) : scores[index];
    };
    let [bestX, bestY] = [reach.x, reach.y];
    const consider = (x: number, y: number) => {
      if (score(x, y) > score(bestX, bestY) + 1e-4) [bestX, bestY] = [x, y];
    };
    for (let y = reach.y % reach.step; y <= 2 * reach.y; y += reach.step) {
      for (let x = reach.x % reach.step; x <= 2 * reach.x; x += reach.step) consider(x, y);
    }
    for (let [x, y] = [-1, -1]; x !== bestX || y !== bestY; ) {
      [x, y] = [bestX, bestY];
      for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) consider(x + dx, y + dy);
    }
    const likeness = score(bestX, bestY);
    const between = (before: number, after: number) => (likeness > 0.99 || Math.min(before, after) === -1 ? 0 : peakOffset(before, likeness, after));
    const x = bestX + between(score(bestX - 1, bestY), score(bestX + 1, bestY));
    const y = bestY + between(score(bestX, bestY - 1), score(bestX, bestY + 1));
    return { centre: movePoint(toPicture, [x + this.columns / 2, y + ROWS / 2]), scale: pose.scale, likeness };
  }
}
