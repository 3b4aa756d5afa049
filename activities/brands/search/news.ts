import { shareSet, unpackMask } from '../../../media/masks.js';
import { areaOf, boundsOf, scaleRect, sharedArea } from '../../../media/quads.js';
import type { Look } from '../../../schema/footage.js';
import type { Detection, Picture, Rect, Size } from '../../../schema/geometry.js';
import { correlate, spreadOf } from '../../frames/patches.js';

const SAME_LIKENESS = 0.93;
const BLANK_SPREAD = 6;

/** Compares a letter's width at a time, so that one changed letter shows in a long line. */
function isUnchanged(before: Picture, now: Picture, rect: Rect): boolean {
  const [left, top] = [Math.max(0, Math.round(rect.x)), Math.max(0, Math.round(rect.y + rect.height * 0.15))];
  const [right, bottom] = [
    Math.min(now.width, Math.round(rect.x + rect.width)),
    Math.min(now.height, Math.round(rect.y + rect.height * 0.85)),
  ];
  const slice = { width: Math.max(4, bottom - top), height: bottom - top };
  if (slice.height < 3 || right - left < slice.width) return false;
  for (let x = left; x < right; x += slice.width) {
    const at = top * now.width + Math.min(x, right - slice.width);
    const blank = Math.max(spreadOf(before, at, slice), spreadOf(now, at, slice)) < BLANK_SPREAD;
    if (!blank && correlate(before, at, now, at, slice) < SAME_LIKENESS) return false;
  }
  return true;
}

/**
 * Keeps, of the lines found in one block's looks, those that need reading. The rest stand unchanged where an earlier look
 * of the shot found them, as a scoreboard does, and are followed from there.
 */
export class News {
  private earlier: { picture: Picture; lines: Detection[] }[] = [];

  constructor(private readonly display: Size) {}

  /** `picture` is the look's small frame. */
  among(lines: readonly Detection[], look: Look, picture: Picture): Detection[] {
    if (look.kind === 'first') this.earlier = [];
    const cells = unpackMask(look.cells);
    const isNew = ({ box }: Detection) => {
      const bounds = boundsOf(box);
      if (
        look.kind === 'changes' &&
        shareSet(cells, scaleRect(bounds, cells.width / this.display.width, cells.height / this.display.height)) === 0
      )
        return false;
      return !this.earlier.some(
        (look) =>
          look.lines.reduce((sum, line) => sum + sharedArea(line.box, box), 0) > 0.55 * areaOf(box) &&
          isUnchanged(look.picture, picture, scaleRect(bounds, picture.width / this.display.width)),
      );
    };
    const news = lines.filter(isNew);
    this.earlier.push({ picture, lines: news });
    return news;
  }
}
