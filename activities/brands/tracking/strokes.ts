import type { Picture } from '../../../schema/geometry.js';

/** What is wider than this many pixels is a board's shading or its edge, and no stroke of a letter. */
const SPAN = 7;

/**
 * A grey picture less the running mean of each row, which leaves the strokes. Two different words on one board share
 * their shading and their margins, and would otherwise correlate almost as well as a word does with itself.
 */
export function strokesOf({ data, width, height }: Picture): Int16Array {
  const strokes = new Int16Array(data.length);
  const half = SPAN >> 1;
  for (let row = 0; row < width * height; row += width) {
    const last = row + width - 1;
    let sum = 0;
    for (let at = row - half; at <= row + half; at++) sum += data[Math.max(row, Math.min(last, at))];
    for (let at = row; at <= last; at++) {
      strokes[at] = SPAN * data[at] - sum;
      sum += data[Math.min(last, at + half + 1)] - data[Math.max(row, at - half)];
    }
  }
  return strokes;
}

/** How many columns at each side of `strokesOf` lack their neighbours. */
export const STROKE_MARGIN = SPAN >> 1;
