import type { Field, Moment, PackedMask } from '../schema/footage.js';
import type { Point, Size } from '../schema/geometry.js';
import type { EdgeTransform } from '../schema/profile.js';
import { type Mask, packMask, rimOf, unpackMask } from './masks.js';

/** Spreads the cells that hold `value` by `reach` cells, along rows (`step` 1) or down columns (`step` the width). */
function spread({ data, width }: Mask, value: number, reach: number, step: number): void {
  const before = data.slice();
  before.forEach((cell, at) => {
    if (cell !== value) return;
    const [first, last] = step === 1 ? [at - (at % width), at - (at % width) + width - 1] : [0, data.length - 1];
    for (const way of [-step, step]) {
      for (
        let to = at + way, left = reach;
        left > 0 && to >= first && to <= last && before[to] !== value;
        to += way, left--
      )
        data[to] = value;
    }
  });
}

export function transformMask(packed: PackedMask, { grow_px, invert }: EdgeTransform, display: Size): Mask {
  const mask = unpackMask(packed);
  const value = Number(grow_px > 0);
  spread(mask, value, Math.round((Math.abs(grow_px) * mask.width) / display.width), 1);
  spread(mask, value, Math.round((Math.abs(grow_px) * mask.height) / display.height), mask.width);
  return invert ? { ...mask, data: mask.data.map((cell) => 1 - cell) } : mask;
}

/** The convex hull, by Andrew's monotone chain. */
function hullOf(points: Point[]): Point[] {
  const half = (sorted: Point[]) => {
    const chain: Point[] = [];
    for (const [x, y] of sorted) {
      while (chain.length > 1) {
        const [[ax, ay], [bx, by]] = chain.slice(-2);
        if ((bx - ax) * (y - ay) > (by - ay) * (x - ax)) break;
        chain.pop();
      }
      chain.push([x, y]);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.toReversed())];
}

/** What a stage gets of a stored field or look through an edge with a transform. A field's outline follows its mask. */
export function passThrough(item: Field | Moment, transform: EdgeTransform, display: Size): Field | Moment {
  if (!('plain' in item)) {
    return {
      ...item,
      look: item.look && { ...item.look, cells: packMask(transformMask(item.look.cells, transform, display)) },
    };
  }
  const plain = transformMask(item.plain, transform, display);
  const cells = [...plain.data.keys()].filter((cell) => plain.data[cell]);
  const scale = display.width / plain.width;
  return {
    ...item,
    plain: packMask(plain),
    outline: hullOf(rimOf(cells, plain.width)).map(([x, y]) => [x * scale, y * scale]),
  };
}
