import { type Mask, rimOf, shareSet, takeBlobs, unpackMask } from '../../../media/masks.js';
import { boundsOf, rectQuad, scaleRect } from '../../../media/quads.js';
import type { Field, Look } from '../../../schema/footage.js';
import type { Detection, Rect, Size } from '../../../schema/geometry.js';

/** In cells. A word may reach past the cells that changed, so a partial look gets room on either side. */
const MARGINS = { whole: { x: 1, y: 1 }, partial: { x: 2, y: 1 } };
/** One more run of the detector costs about as much as this many cells. */
const RUN_COST_CELLS = 6;

const area = ({ width, height }: Size) => width * height;
const union = (a: Rect, b: Rect) => boundsOf([...rectQuad(a), ...rectQuad(b)]);

function clearPlainCells(cells: Mask, field: Field): void {
  const plain = unpackMask(field.plain);
  cells.data.forEach((_, index) => {
    const cell = { x: index % cells.width, y: Math.floor(index / cells.width), width: 1, height: 1 };
    if (shareSet(plain, scaleRect(cell, plain.width / cells.width, plain.height / cells.height)) > 0.88)
      cells.data[index] = 0;
  });
}

/** Joins rectangles for as long as searching two together costs no more than searching them apart. */
export function mergeRects(rects: readonly Rect[]): Rect[] {
  const merged: Rect[] = [];
  for (let rect of rects) {
    for (let index = merged.length - 1; index >= 0; index--) {
      const both = union(rect, merged[index]);
      if (area(both) > area(rect) + area(merged[index]) + RUN_COST_CELLS) continue;
      rect = both;
      merged.splice(index, 1);
      index = merged.length;
    }
    merged.push(rect);
  }
  return merged;
}

/** The parts of a frame of `size` that a look searches closely. With a `field`, its bare surface is left out. */
export function windowsOf(look: Look, field: Field | undefined, size: Size): Rect[] {
  const cells = unpackMask(look.cells);
  if (field) clearPlainCells(cells, field);
  const margin = look.kind === 'changes' ? MARGINS.partial : MARGINS.whole;
  const rects: Rect[] = [];
  takeBlobs(cells, (blob) => {
    const { x, y, width, height } = boundsOf(rimOf(blob, cells.width));
    // Beside a field, single cells are people stirring in the crowd, and narrow upright groups are people walking.
    if (field && look.kind === 'changes' && (blob.length < 2 || (width <= 2 && height > width))) return;
    const [left, top] = [Math.max(0, x - margin.x), Math.max(0, y - margin.y)];
    const [right, bottom] = [
      Math.min(cells.width, x + width + margin.x),
      Math.min(cells.height, y + height + margin.y),
    ];
    rects.push({ x: left, y: top, width: right - left, height: bottom - top });
  });
  return mergeRects(rects).map((rect) => scaleRect(rect, size.width / cells.width, size.height / cells.height));
}

/** From afar, the detector takes players for upright lettering. */
export function withoutPlayers(lines: readonly Detection[], field: Field, size: Size): Detection[] {
  const plain = unpackMask(field.plain);
  return lines.filter(({ box }) => {
    const bounds = boundsOf(box);
    return bounds.height < bounds.width || shareSet(plain, scaleRect(bounds, plain.width / size.width)) < 0.8;
  });
}
