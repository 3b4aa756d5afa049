import type { Pyramid } from '../../../media/pyramid.js';
import { type Affine, centreOf, frameOf, heightOf, lengthOf, movePoint } from '../../../media/quads.js';
import { warp } from '../../../media/warp.js';
import type { Point, Quad } from '../../../schema/geometry.js';
import { peakOffset } from '../../frames/patches.js';
import { STROKE_MARGIN, strokesOf } from './strokes.js';

/** Where a template lies, in pixels of a pyramid's level 0. */
export interface Pose {
  centre: Point;
  scale: number;
}

export interface Fit extends Pose {
  likeness: number;
}

/** How far to search, in cells of the template. */
export interface Reach {
  x: number;
  y: number;
}

/** A box is this many cells high. The top and bottom rows are mostly margin, and are left out. */
const CELLS_HIGH = 9;
const ROWS = 7;
/** Something that has faded below this share of its contrast is gone, however alike. */
const MIN_CONTRAST = 0.25;

/** How a box looked, on a coarse grid along its own sides. */
export class Template {
  readonly home: Pose;
  /** The side of a cell, in pixels. */
  readonly cellPx: number;
  private readonly axes: Affine;
  private readonly columns: number;
  private readonly values: Int16Array;
  private readonly norm: number;

  constructor(picture: Pyramid, box: Quad) {
    const cellsLong = Math.max(8, Math.min(80, Math.round((CELLS_HIGH * lengthOf(box)) / heightOf(box))));
    const [a, b, , d, e] = frameOf(box);
    this.columns = cellsLong - 2;
    this.axes = [a / cellsLong, b / CELLS_HIGH, 0, d / cellsLong, e / CELLS_HIGH, 0];
    this.cellPx = heightOf(box) / CELLS_HIGH;
    this.home = { centre: centreOf(box), scale: 1 };
    const { strokes, width } = this.sample(picture, this.home, { x: 0, y: 0 });
    this.values = new Int16Array(this.columns * ROWS);
    let squares = 1;
    for (let index = 0; index < this.values.length; index++) {
      this.values[index] = strokes[Math.floor(index / this.columns) * width + STROKE_MARGIN + (index % this.columns)];
      squares += this.values[index] ** 2;
    }
    this.norm = Math.sqrt(squares);
  }

  /** The picture's strokes on the template's grid at `pose`, with room to search. */
  private sample(picture: Pyramid, { centre, scale }: Pose, reach: Reach) {
    const [a, b, d, e] = [this.axes[0] * scale, this.axes[1] * scale, this.axes[3] * scale, this.axes[4] * scale];
    const size = { width: this.columns + 2 * (reach.x + STROKE_MARGIN), height: ROWS + 2 * reach.y };
    const [c, f] = [
      centre[0] - (a * size.width + b * size.height) / 2,
      centre[1] - (d * size.width + e * size.height) / 2,
    ];
    const level = Math.max(0, Math.round(Math.log2(this.cellPx * scale)));
    const shrink = 1 / 2 ** level;
    const patch = warp(
      picture.level(level),
      [a * shrink, b * shrink, c * shrink, d * shrink, e * shrink, f * shrink],
      size,
    );
    return { toPicture: [a, b, c, d, e, f] as Affine, strokes: strokesOf(patch), width: size.width };
  }

  /** The correlation with the patch that starts at index `start`. A `rowStep` of 3 gives a quick estimate. */
  private likenessAt(strokes: Int16Array, width: number, start: number, rowStep: number): number {
    const { values, columns, norm } = this;
    let product = 0;
    let squares = 0;
    for (let row = rowStep - 1; row < ROWS; row += rowStep) {
      for (let at = start + row * width, index = row * columns, end = at + columns; at < end; at++, index++) {
        product += strokes[at] * values[index];
        squares += strokes[at] * strokes[at];
      }
    }
    return product / (norm * Math.max(Math.sqrt(squares), norm * MIN_CONTRAST) + 1);
  }

  /** The best fit near `pose`, at its scale. */
  search(picture: Pyramid, pose: Pose, reach: Reach): Fit {
    const { strokes, width, toPicture } = this.sample(picture, pose, reach);
    const score = (x: number, y: number, rowStep = 1) =>
      x < 0 || y < 0 || x > 2 * reach.x || y > 2 * reach.y
        ? -1
        : this.likenessAt(strokes, width, y * width + x + STROKE_MARGIN, rowStep);
    let x = reach.x;
    let y = reach.y;
    let likeness = score(x, y);
    if (likeness < 0.7) {
      let best = score(x, y, 3);
      for (let top = reach.y % 2; top <= 2 * reach.y; top += 2) {
        for (let left = 0; left <= 2 * reach.x; left++) {
          const estimate = score(left, top, 3);
          if (estimate > best) [best, x, y] = [estimate, left, top];
        }
      }
      likeness = score(x, y);
    }
    while (likeness < 0.99) {
      const around = [score(x - 1, y), score(x + 1, y), score(x, y - 1), score(x, y + 1)];
      const top = Math.max(...around);
      if (top <= likeness) {
        x += Math.min(around[0], around[1]) > -1 ? peakOffset(around[0], likeness, around[1]) : 0;
        y += Math.min(around[2], around[3]) > -1 ? peakOffset(around[2], likeness, around[3]) : 0;
        break;
      }
      const way = around.indexOf(top);
      [x, y, likeness] = [x + [-1, 1, 0, 0][way], y + [0, 0, -1, 1][way], top];
    }
    return {
      centre: movePoint(toPicture, [x + STROKE_MARGIN + this.columns / 2, y + ROWS / 2]),
      scale: pose.scale,
      likeness,
    };
  }
}
